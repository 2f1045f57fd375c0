export type { FileOptions, FileSyncOptions } from './file.js';
export { md5File, md5FileSync } from './file.js';
export { verifyFile } from './file-parts.js';
export type { FilePartsOptions, FilesOptions } from './files.js';
export { md5FileParts, md5Files } from './files.js';
export type { Path } from './path.js';
export { md5Transform } from './transform.js';
