// Compares files with their expected digests.
import { Call } from '../async/call.js';
import {
  type CountBytes,
  hashInGroups,
  type Inputs,
  type Outcome,
  type Receiver,
  settleBy,
} from '../async/each.js';
import { matchesDigest } from '../checksum-files/findings.js';
import { partCountOf } from '../core/digest-text.js';
import { FileListHasher } from '../node/file-list.js';
import { verifiableFile } from '../node/file-parts.js';
import { verify } from '../parts/verify.js';
import { Semaphore } from '../scheduler/waiting.js';
import { sizeOf } from './digests.js';
import { pathOf, sourceOf } from './names.js';
import { printFileError } from './output.js';
import { ProgressBar } from './progress-bar.js';
import {
  type Check,
  type CheckResult,
  outcomeOfError,
  printOutcome,
  printVerdict,
} from './results.js';
import type { Settings } from './settings.js';

const DIGEST_OF_NOTHING = 'd41d8cd98f00b204e9800998ecf8427e';
/**
 * How many files are searched for their part size at once. One search fills the SIMD lanes, and a
 * few more cover the time that opening files takes.
 */
const SEARCHES_AT_ONCE = 4;

export function verdictsOn<T extends Check>(
  checks: Inputs<T[]>,
  settings: Settings,
  bar: ProgressBar,
): AsyncIterable<Outcome<T, CheckResult>[]> {
  const call = new Call<'hex'>({ onProgress: bar.nextCall() });
  const hasher = new FileListHasher(call, settings);
  const searches = new Semaphore(SEARCHES_AT_ONCE);

  async function searchFor(check: Check, count: CountBytes): Promise<CheckResult> {
    if (check.name === '-')
      throw new Error(
        'A multipart ETag needs a file, since its part size is found from the size. Or compare with --etag',
      );
    let counted = 0;
    const onProgress = ({ bytes }: { bytes: number }): void => {
      count(bytes - counted);
      counted = bytes;
    };
    const options = { partSize: settings.partSize, onProgress };
    return {
      check,
      ...(await verify(
        '',
        verifiableFile(pathOf(check.name), hasher.hashFile),
        check.expected,
        options,
      )),
    };
  }

  function start(check: Check, count: CountBytes, job: Receiver<CheckResult>): void {
    const { name, expected, error, orElse } = check;
    const reject = (reason: unknown): void => job.reject(reason);
    const resolve = (digest: string): void => {
      const matches = matchesDigest(expected, digest);
      if (orElse && !matches && digest === DIGEST_OF_NOTHING) start(orElse, count, job);
      else job.resolve({ check, matches, md5: digest });
    };
    if (error) reject(error);
    else if (partCountOf(expected) > 0)
      settleBy(
        job,
        searches.run(() => searchFor(check, count)),
      );
    else hasher.add(sourceOf(name), count, { resolve, reject }, check.isRegular);
  }

  return hashInGroups<T, CheckResult>(call, checks, {
    isGrouped: true,
    ...hasher.limits,
    start: (job, count) => start(job.input, count, job),
  });
}

/** Resolves to whether the one file has the digest. */
export async function expectDigest(expected: string, settings: Settings): Promise<boolean> {
  const [name] = settings.files;
  const bar = new ProgressBar(settings.verbosity !== 'status', () => [sizeOf(name)]);
  const check = { name, shown: name, expected };
  let matches = false;
  for await (const [{ digest: verdict, error }] of verdictsOn([[check]], settings, bar)) {
    if (verdict) {
      printVerdict(verdict, settings);
      matches = verdict.matches;
    } else {
      printFileError(name, error);
      printOutcome(check, outcomeOfError(error as Error), settings);
    }
  }
  bar.close();
  return matches;
}
