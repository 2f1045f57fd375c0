// What runs inside a Web Worker. The build embeds it as text, so no bundler has to find it.
import { hashBlobOnThisThread } from '../async/blobs.js';
import { hashBatchOnThisThread } from '../async/small-blobs.js';
import { withBlobPasses } from '../parts/blobs.js';
import { serveRequests } from '../threads/serve.js';

const serve = serveRequests(
  withBlobPasses(hashBlobOnThisThread),
  (reply) => self.postMessage(reply),
  hashBatchOnThisThread,
);
self.onmessage = ({ data }): void => serve(data);
// If a request cannot be read, the worker closes, and the calling thread then does the work.
self.onmessageerror = (): void => self.close();
