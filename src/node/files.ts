import { type AsyncOptions, Call } from '../async/call.js';
import { hashEach, type Inputs, type Result } from '../async/list.js';
import type { Format } from '../core/format.js';
import { checkList } from '../core/input.js';
import { fileDigester, sizeOfFile } from './file-list.js';
import { checkPath, type Path, pathsFromHere } from './path.js';
import { onThreads, type ThreadOptions } from './threads.js';

export interface FilesOptions<F extends Format = Format> extends AsyncOptions<F>, ThreadOptions {}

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
  return hashEach(call, paths, {
    sizeOf: (path) => sizeOfFile(checkPath('md5Files', path)),
    digestOf: (path, count) => withPath(path, (source) => digestOfFile(source, count)),
  });
}
