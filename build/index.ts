import { rm } from 'node:fs/promises';
import { buildCommand } from './command.js';
import { buildDeclarations } from './declarations.js';
import { buildFlavours } from './flavours.js';
import { buildKernels } from './kernels.js';
import { writeExports, writeSubpaths } from './manifest.js';

await rm('dist', { recursive: true, force: true });
await buildKernels();
await Promise.all([buildFlavours(), buildCommand(), buildDeclarations(), writeSubpaths()]);
await writeExports();
