// The ways in which people hash many files by hand, and how md5Blobs is called beside them.
import type { md5Blobs } from 'md5-turbo';
import type { Loop } from './blob-loops.js';
import type { NewHasher } from './hashers.js';

export type ListLoop = (files: File[], create: NewHasher) => Promise<string[]>;

/** This does not ask for the file's size, which takes long on a file that was just picked. */
const whole: Loop = async (file, use) => use(new Uint8Array(await file.arrayBuffer()));

/** Files that are read whole share one hasher, since nothing comes between their bytes. */
function atATime(count: number, loop: Loop): ListLoop {
  return async (files, create) => {
    const shared = loop === whole ? await create() : undefined;
    const digests: string[] = [];
    let next = 0;
    async function work(): Promise<void> {
      const hasher = shared ?? (await create());
      for (let n = next++; n < files.length; n = next++) {
        await loop(files[n], (bytes) => {
          hasher.update(bytes);
          if (shared) digests[n] = hasher.end();
        });
        digests[n] ??= hasher.end();
      }
    }
    await Promise.all(Array.from({ length: count }, work));
    return digests;
  };
}

/** The ways to try on small files, by their names. */
export const SMALL_FILE_LOOPS: Map<string, ListLoop> = new Map(
  [8, 32, 128].map((count) => [`whole, ${count} at a time`, atATime(count, whole)]),
);

/** The ways to try on files of a few MB, given the best loop for a single file. */
export const largeFileLoops = (name: string, loop: Loop): Map<string, ListLoop> =>
  new Map(
    [2, 8, 32].flatMap((count): [string, ListLoop][] => [
      [`whole, ${count} at a time`, atATime(count, whole)],
      [`${name}, ${count} at a time`, atATime(count, loop)],
    ]),
  );

export async function digestsBy(hash: typeof md5Blobs, files: File[]): Promise<unknown[]> {
  const digests: unknown[] = [];
  for await (const { digest } of hash(files)) digests.push(digest);
  return digests;
}
