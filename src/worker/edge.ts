// This entry point in edge runtimes, which have no workers.

export { md5Blob, md5Blobs } from '../async/blobs.js';
export { md5Parts, verifyBlob } from '../parts/blobs.js';
