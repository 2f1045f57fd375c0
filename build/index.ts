import { rm } from 'node:fs/promises';
import { buildCommand } from './command.js';
import { buildDeclarations } from './declarations.js';
import { buildKernels } from './kernels.js';
import { checkExports, writeSubpaths } from './manifest.js';
import { buildVariants } from './variants.js';

checkExports();
await rm('dist', { recursive: true, force: true });
await buildKernels();
await Promise.all([buildVariants(), buildCommand(), buildDeclarations(), writeSubpaths()]);
