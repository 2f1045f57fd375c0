import { isAbsolute } from 'node:path';
import { type AsyncOptions, Call } from '../async/call.js';
import { hashEach, type Inputs, LOOKAHEAD, type Result, settleBy } from '../async/each.js';
import type { Digest, Format } from '../core/format.js';
import { checkIterable, isStoredList } from '../core/input.js';
import { ignore } from '../sources/reader.js';
import { FileListHasher, sizeOfFile } from './file-list.js';
import { checkPath, type Path, withAbsolutePath } from './path.js';
import { ProducedFiles, type StartedFile } from './produced-files.js';
import type { ThreadOptions } from './threads.js';
import { WorkingFolder } from './working-folder.js';

export interface FilesOptions<F extends Format = Format> extends AsyncOptions<F>, ThreadOptions {}

/**
 * Hashes many files concurrently. Results keep their order, and one failure does not stop the rest.
 * @example for await (const { input, digest, error } of md5Files(paths)) console.log(input, digest)
 */
export function md5Files<P extends Path, F extends Format = 'hex'>(
  paths: Inputs<P>,
  options?: FilesOptions<F>,
): AsyncGenerator<Result<P, F>, void, undefined> {
  checkIterable('md5Files() takes a list of paths', paths, 'For one file, use md5File()', true);
  const call = new Call(options, [], true);
  const isStored = isStoredList(paths);
  // A generator may be slow or endless, and a Set may still grow, so neither is drained far ahead.
  const lookahead = isStored && Array.isArray(paths) ? undefined : LOOKAHEAD;
  const hasher = new FileListHasher(call, options, lookahead);
  const workingFolder = new WorkingFolder();
  const produced = isStored ? undefined : new ProducedFiles(call, hasher);
  return hashEach<P, Digest<F>>(call, paths, {
    ...hasher.limits,
    sizeOf: (path) => sizeOfFile(checkPath('md5Files', path)),
    start(job, count) {
      const { input } = job;
      // Such a path needs no promise, which would be a good part of the cost of a small file.
      if (!produced && typeof input === 'string' && isAbsolute(input))
        return hasher.add(input, count, job);
      let started: StartedFile<F> | undefined;
      const hash = (source: string | Buffer): Promise<Digest<F>> => {
        started = produced?.start(source, count);
        return started?.digest ?? hasher.digestOf(source, count);
      };
      settleBy(job, withAbsolutePath('md5Files', input, hash, workingFolder));
      return started?.secured?.catch(ignore);
    },
  });
}
