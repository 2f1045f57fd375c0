// What runs inside a worker thread. The build embeds it as text, so a bundled server has it too.
import { parentPort } from 'node:worker_threads';
import { serveRequests } from '../threads/serve.js';
import { hashFileOnThisThread } from './file.js';
import { hashSmallFiles } from './small-files.js';

parentPort?.on(
  'message',
  serveRequests(hashFileOnThisThread, (reply) => parentPort?.postMessage(reply), hashSmallFiles),
);
