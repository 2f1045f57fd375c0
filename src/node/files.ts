import { type AsyncOptions, Call } from '../async/call.js';
import { hashList, type Inputs, type Result } from '../async/list.js';
import type { Format } from '../core/format.js';
import { checkList } from '../core/input.js';
import { hashParts, type Parts, type PartsAndWhole } from '../parts/driver.js';
import { checkPartsOptions, type PartsOptions } from '../parts/options.js';
import { withPasses } from '../parts/pass.js';
import { fileDigester, sizeOfFile } from './file-list.js';
import { withSizedFile } from './file-parts.js';
import { FileReader } from './file-reader.js';
import { checkPath, type Path, pathsFromHere } from './path.js';
import { onThreads, type ThreadOptions } from './threads.js';

export interface FilesOptions<F extends Format = Format> extends AsyncOptions<F>, ThreadOptions {}
export interface FilePartsOptions<F extends Format = Format>
  extends PartsOptions<F>,
    ThreadOptions {}

/**
 * Hashes many files concurrently. Results keep their order, and one failure does not stop the rest.
 * @example for await (const { input, digest, error } of md5Files(paths)) console.log(input, digest)
 */
export function md5Files<P extends Path, F extends Format = 'hex'>(
  paths: Inputs<P>,
  options?: FilesOptions<F>,
): AsyncGenerator<Result<P, F>, void, undefined> {
  checkList('md5Files() takes a list of paths', paths, 'For one file, use md5File()', true);
  const call = new Call(options);
  const digestOfFile = fileDigester(call, onThreads(options));
  const withPath = pathsFromHere('md5Files');
  return hashList(call, paths, {
    sizeOf: (path) => sizeOfFile(checkPath('md5Files', path)),
    digestOf: (path, count) => withPath(path, (source) => digestOfFile(source, count)),
  });
}

/**
 * Hashes a file in parts, for a chunked or multipart upload. Resolves to each part's digest and the
 * ETag that S3 will report, and with `whole: true` to the digest of the whole file.
 * @example const { etag, parts } = await md5FileParts('video.mp4', { partSize: 16 * 2 ** 20 })
 */
export function md5FileParts<F extends Format = 'hex'>(
  path: Path,
  options: FilePartsOptions<F> & { whole: true },
): Promise<PartsAndWhole<F>>;
export function md5FileParts<F extends Format = 'hex'>(
  path: Path,
  options?: FilePartsOptions<F>,
): Promise<Parts<F>>;
export async function md5FileParts<F extends Format>(
  path: Path,
  given?: FilePartsOptions<F>,
  list?: unknown,
): Promise<Parts<F>> {
  const options = checkPartsOptions(given, list);
  return pathsFromHere('md5FileParts')(path, (source) => {
    const hash = withPasses(onThreads(options), (task) => new FileReader(source, task), true);
    const { signal, partSize, threshold } = options;
    return withSizedFile(
      source,
      signal,
      (size) => hashParts({ source, size, hash }, options),
      async (size, { etag }) =>
        (await hashParts({ source, size, hash }, { signal, partSize, threshold })).etag === etag,
    );
  });
}
