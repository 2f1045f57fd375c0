// This entry point in edge runtimes, which have no workers.
export { md5Parts } from '../async/blob-parts.js';
export { md5Blob, md5Blobs } from '../async/blobs.js';
export { verifyBlob } from '../async/verify-blob.js';
