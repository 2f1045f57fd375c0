// Hashes a file in parts, and verifies its ETag. Both need the file's size in advance, and may open
// the file more than once.
import { promises as fs, type Stats } from 'node:fs';
import type { Progress } from '../async/call.js';
import type { HashTask } from '../async/pump.js';
import type { Format } from '../core/format.js';
import type { Input } from '../core/input.js';
import { hashParts, type Parts, type PartsAndWhole } from '../parts/driver.js';
import { checkPartsOptions, type PartsOptions } from '../parts/options.js';
import { passHasher, withPasses } from '../parts/pass.js';
import { type Verifiable, type VerifyOptions, verify } from '../parts/verify.js';
import { changeBetween, changedError } from './changes.js';
import { md5File, type TaskSource } from './file.js';
import { FileReader } from './file-reader.js';
import { isSpecial } from './open-file.js';
import { type Path, withAbsolutePath } from './path.js';
import { mayBeReplaced } from './same-file.js';
import { type ThreadOptions, threadedFileHasher } from './threads.js';

export interface FilePartsOptions<F extends Format = Format>
  extends PartsOptions<F>,
    ThreadOptions {}

function unsizedError(path: string | Buffer): Error {
  const error = new Error(`Parts need a regular file of known size, which '${path}' is not.`);
  return Object.assign(error, { code: 'ESPIPE', path: `${path}` });
}

async function checkSized(
  source: string | Buffer,
  signal: AbortSignal | undefined,
): Promise<Stats> {
  const stats = await fs.stat(source);
  if (isSpecial(stats)) throw unsizedError(source);
  // Reading gives a directory its usual error, and shows whether a size of 0 is true.
  if (stats.isDirectory() || stats.size === 0) {
    const onProgress = ({ bytes }: Progress): void => {
      if (bytes > 0) throw unsizedError(source);
    };
    await md5File(source, { signal, onProgress });
  }
  return stats;
}

/** Throws if the file has changed. Returns true if only reading it again can tell. */
async function checkUnchanged(source: string | Buffer, before: Stats): Promise<boolean> {
  const after = await fs.stat(source);
  const change = changeBetween(before, after);
  if (change === 'rewritten' || change === 'grown') throw changedError(source);
  return change === 'unsure' || mayBeReplaced(source, before, after);
}

/**
 * Prepares a file for `verify` and `hashParts`. `hashRange` hashes single parts, and may use worker
 * threads. A pass from start to end always runs on the calling thread.
 */
export function verifiableFile(
  source: string | Buffer,
  hashRange: HashTask<TaskSource>,
): Verifiable<TaskSource> {
  const hash = withPasses(
    hashRange,
    passHasher((task) => new FileReader(source, task), true),
  );
  return {
    digest: (options) => md5File(source, options),
    async inParts(work, signal) {
      const before = await checkSized(source, signal);
      const sized = { source, size: before.size, hash };
      const result = await work(sized, false).catch(async (error) => {
        if (!(error instanceof RangeError)) throw error;
        // A part lay beyond the end. The file may have its size and time back by now, as after `cp -p`.
        const { size, ctimeMs } = await fs.stat(source);
        throw size === before.size && ctimeMs === before.ctimeMs ? error : changedError(source);
      });
      const again = (await checkUnchanged(source, before)) && (await work(sized, true));
      if (again && JSON.stringify(again) !== JSON.stringify(result)) throw changedError(source);
      return result;
    },
  };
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
  const { partSize, threshold, whole, format, signal } = options;
  const quiet = { partSize, threshold, whole, format, signal };
  return withAbsolutePath('md5FileParts', path, (source) =>
    verifiableFile(source, threadedFileHasher(options)).inParts(
      (sized, isRepeat) => hashParts(sized, isRepeat ? quiet : options),
      options.signal,
    ),
  );
}

/**
 * Whether a file has this digest or S3 ETag, in any notation that `sameDigest` takes.
 * @example await verifyFile('video.mp4', head.ETag)
 */
export async function verifyFile(
  path: Path,
  expected: Input,
  options?: VerifyOptions,
): Promise<boolean> {
  const { matches } = await withAbsolutePath('verifyFile', path, (source) =>
    verify('verifyFile', verifiableFile(source, threadedFileHasher(undefined)), expected, options),
  );
  return matches;
}
