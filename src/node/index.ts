export { type FileOptions, type FileSyncOptions, md5File, md5FileSync } from './file.js';
export { type FilePartsOptions, md5FileParts, verifyFile } from './file-parts.js';
export { type FilesOptions, md5Files } from './files.js';
export type { Path } from './path.js';
export { md5Transform } from './transform.js';
