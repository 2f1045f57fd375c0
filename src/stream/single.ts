// Hashing one source.
import { wrongType } from '../core/errors.js';
import type { Digest, Format } from '../core/format.js';
import type { Md5 } from '../core/hasher.js';
import { digestState } from '../core/running.js';
import { newState, type State } from '../core/state.js';
import type { AsyncOptions, Job } from './job.js';
import { ReadLoop } from './read-loop.js';
import type { RangeOptions, Reader } from './reader.js';

export interface StreamOptions<F extends Format = Format> extends AsyncOptions<F> {
  /** Continued in place. After an abort, its `byteLength` says where to go on. */
  hasher?: Md5 | undefined;
}

export interface BlobOptions<F extends Format = Format> extends StreamOptions<F>, RangeOptions {}

/** By shape, so that a hasher from the CommonJS build works with the ESM one. */
export function stateOf(hasher: Md5): State {
  if (hasher?.state?.pending) return hasher.state;
  throw wrongType('The hasher must be an Md5', hasher, 'Use new Md5() or Md5.restore(saved)');
}

export function stateOption(options: StreamOptions | undefined): State {
  return options?.hasher === undefined ? newState() : stateOf(options.hasher);
}

/** Waits for the work that `begin` starts, which calls `finish` at its end, and then releases it. */
export async function runJob(
  job: Job,
  begin: (finish: () => void) => void,
  release: () => Promise<unknown>,
): Promise<void> {
  let released: Promise<unknown> | undefined;
  job.onFailure = (): void => {
    released = release();
  };
  job.listen();
  try {
    job.check();
    const ended = job.sleep();
    begin(() => job.wake());
    await ended;
    job.reportEnd();
  } finally {
    job.unlisten();
    await (released ?? release());
  }
}

export async function hashReader<F extends Format>(
  job: Job<F>,
  state: State,
  reader: Reader,
): Promise<Digest<F>> {
  const loop = new ReadLoop(1);
  const before = state.length;
  let opened = false;
  await runJob(
    job,
    (finish) =>
      loop.add({
        state,
        open() {
          opened = true;
          return reader;
        },
        advanced(total) {
          job.total = total;
          job.report(state.length - before);
        },
        settled: (failure) => (failure ? job.fail(failure.error) : finish()),
      }),
    () => Promise.all([loop.stop(), opened || reader.close()]),
  );
  return digestState(state, job.format);
}
