// What runs inside a Web Worker. The build embeds it as text, so no bundler has to find it.
import { openBlob } from '../stream/blobs.js';
import { serveOrders } from '../stream/thread-protocol.js';

const serve = serveOrders(openBlob, (report) => self.postMessage(report));
self.onmessage = ({ data }): void => serve(data);
// An order that cannot be read must not leave its job waiting.
self.onmessageerror = (): void => self.close();
