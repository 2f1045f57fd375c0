// What runs inside a Web Worker. The build embeds it as text, so no bundler has to find it.
import { hashBlobHere } from '../async/blobs.js';
import { withBlobPasses } from '../parts/blobs.js';
import { serveRequests } from '../threads/serve.js';

const serve = serveRequests(withBlobPasses(hashBlobHere), (report) => self.postMessage(report));
self.onmessage = ({ data }): void => serve(data);
// An order that cannot be read must not leave its call waiting.
self.onmessageerror = (): void => self.close();
