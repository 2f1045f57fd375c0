import { build } from 'esbuild';
import { OPTIONS } from './options.js';

await build({ ...OPTIONS, logLevel: 'info' });
