import { rm } from 'node:fs/promises';
import { buildBundles } from './bundles.js';
import { buildDeclarations } from './declarations.js';
import { compileKernel } from './kernels.js';

await rm('dist', { recursive: true, force: true });
await Promise.all(['scalar', 'lanes'].map(compileKernel));
await buildBundles();
await buildDeclarations();
