import { context } from 'esbuild';
import { OPTIONS } from './options.js';

const { port } = await (await context({ ...OPTIONS, write: false })).serve({ host: '127.0.0.1' });
console.log(`The demo is at http://127.0.0.1:${port}/`);
