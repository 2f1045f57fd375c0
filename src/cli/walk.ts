// The files that the command's operands stand for.
import { type BigIntStats, type Dirent, fstatSync, readdirSync, statSync } from 'node:fs';
import { type Name, pathOf } from './names.js';

export interface Target {
  readonly name: Name;
  /** Why this folder could not be listed. */
  readonly error?: unknown;
}

function statOf(name: Name): BigIntStats | NodeJS.ErrnoException {
  try {
    return statSync(pathOf(name), { bigint: true });
  } catch (error) {
    return error as NodeJS.ErrnoException;
  }
}

/** Links to folders are not followed. What would stall, such as a pipe, is passed over. */
function isHashed(name: Name, entry: Dirent<Buffer>, output: BigIntStats): boolean {
  if (!entry.isSymbolicLink() && !(entry.isFile() && output.isFile())) return entry.isFile();
  const stats = statOf(name);
  if (stats instanceof Error) return stats.code !== 'ELOOP';
  // A list that holds itself could never verify.
  return stats.isFile() && !(stats.ino === output.ino && stats.dev === output.dev);
}

function* filesUnder(folder: Name, output: BigIntStats): Generator<Target> {
  let entries: Dirent<Buffer>[];
  try {
    entries = readdirSync(pathOf(folder), { encoding: 'buffer', withFileTypes: true });
  } catch (error) {
    yield { name: folder, error };
    return;
  }
  const prefix = folder.endsWith('/') ? folder : `${folder}/`;
  // With the slash, whole paths come out in byte order.
  const keyed = entries.map((entry) => {
    const name = prefix + entry.name.toString('latin1');
    return { entry, name, key: entry.isDirectory() ? `${name}/` : name };
  });
  for (const { entry, name } of keyed.sort((a, b) => (a.key < b.key ? -1 : 1))) {
    if (entry.isDirectory()) yield* filesUnder(name, output);
    else if (isHashed(name, entry, output)) yield { name };
  }
}

export function* targetsOf(operands: Name[], recursive: boolean | undefined): Generator<Target> {
  for (const name of operands) {
    const stats = recursive && name !== '-' ? statOf(name) : undefined;
    if (stats && !(stats instanceof Error) && stats.isDirectory()) {
      yield* filesUnder(name, fstatSync(1, { bigint: true }));
    } else {
      yield { name };
    }
  }
}
