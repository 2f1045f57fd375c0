// What runs inside a worker thread. The build embeds it as text, so a bundled server has it too.
import { parentPort } from 'node:worker_threads';
import { serveOrders } from '../stream/thread-protocol.js';
import { openFile } from './file-tasks.js';

parentPort?.on(
  'message',
  serveOrders(openFile, (report) => parentPort?.postMessage(report)),
);
