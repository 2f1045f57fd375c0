// From a path to a task, and from a task to its reader.
import { type Stats, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { tagOf, wrongType } from '../core/errors.js';
import type { Task } from '../stream/crew.js';
import type { Reader } from '../stream/reader.js';
import { BlockingReader } from './blocking-reader.js';
import { isSpecial } from './open-file.js';
import { OverlappedReader } from './overlapped-reader.js';

/** A string, a Buffer or a `file:` URL. */
export type Path = string | Uint8Array | URL;
/** A Buffer reaches another thread as a plain Uint8Array. */
export type TaskSource = string | Uint8Array | number;

/** Reading ahead on another core pays for a large file, unless the lanes have others to hash. */
const OVERLAP_FROM = 2 ** 22;

export function checkPath(caller: string, path: Path): string | Buffer {
  if (typeof path === 'string') return path;
  // A copy of its own: the caller may reuse the buffer, and a pooled one would be sent whole.
  if (tagOf(path) === 'Uint8Array') return Buffer.from(new Uint8Array(path as Uint8Array).buffer);
  if (tagOf(path) === 'URL') return fileURLToPath((path as URL).href);
  const wanted = `${caller}() takes a path as a string, Buffer or URL`;
  const error = wrongType(wanted, path, 'For an open file or a stream, use md5Stream()');
  throw Object.assign(error, { code: 'ERR_INVALID_ARG_TYPE' });
}

export function planFile(source: string | Buffer | number): Task<TaskSource> {
  let stats: Stats | undefined;
  try {
    if (typeof source !== 'number') stats = statSync(source);
  } catch {
    // Opening will fail too, with the error that callers know.
  }
  const apart = stats ? isSpecial(stats) : typeof source === 'number';
  return { source, start: 0, end: Infinity, size: stats?.isFile() ? stats.size : 0, apart };
}

export function openFile(task: Task<TaskSource>, crowd: number): Reader {
  const source = typeof task.source === 'object' ? Buffer.from(task.source) : task.source;
  return typeof source === 'number' || task.apart || (crowd <= 2 && task.size >= OVERLAP_FROM)
    ? new OverlappedReader(source, task)
    : new BlockingReader(source, task, task.size);
}
