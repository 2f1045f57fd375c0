// Matches paths from another machine to the files of a folder, by their longest tails.
import type { Resolved } from '../findings.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { isRooted } from '../text/paths.js';
import type { Located, Locator } from './locate.js';

const MAX_KEPT = 2 ** 16;
const MAX_DEPTH = 64;
/** How many entries are seen before the first is trusted. */
const WINDOW = 4096;

/** `ftp.example.org/` */
const SERVER_FOLDER = /^\w[\w.-]+\//;
/** `//` or `\` */
const SLASH_RUNS = /[\\/]+/g;
/** Each slash of `/a/b` */
const SLASHES = /[\\/]/g;
/** `a/../b` */
const PARENT_STEP = /(^|[\\/])\.\.[\\/]/;

/** A relative name has no tails: `old/a` is not `a`. */
export function locateByTail(locator: Locator, written: ByteString): Located | undefined {
  const name = trimBlanks(written);
  if (!isRooted(name)) return locator.locate(written);
  // A mirror has a folder for the server.
  const mirrored = SERVER_FOLDER.test(name) ? locator.locate(written) : undefined;
  if (mirrored) return mirrored;
  const starts = Array.from(
    name.matchAll(SLASH_RUNS),
    ({ 0: slashes, index }) => index + slashes.length,
  );
  for (const start of starts.slice(-MAX_DEPTH)) {
    const tail = name.slice(start);
    const found = PARENT_STEP.test(tail) ? undefined : locator.locate(tail);
    const prefix = name.slice(0, start);
    if (found) return { path: found.path, shown: prefix + found.shown, prefix };
  }
  return undefined;
}

/** Tells a file from its namesake in another folder, by how the list's other paths were cut. */
export class Namesakes {
  private readonly seen = new Set<ByteString>();
  private readonly byPath = new Map<ByteString, ByteString>();
  private readonly window: Resolved[] = [];

  /** An entry that has led to a namesake comes out as missing. */
  pass(findings: Resolved[], isLast: boolean): Resolved[] {
    for (const finding of findings) {
      const prefix = finding.kind === 'entry' ? finding.found?.prefix : undefined;
      if (prefix !== undefined && this.seen.size < MAX_KEPT) this.seen.add(prefix);
      this.window.push(finding);
    }
    if (!isLast && this.window.length < WINDOW) return [];
    return this.window.splice(0).map((finding) => {
      const isNamesake = finding.kind === 'entry' && finding.found && !this.allow(finding.found);
      return isNamesake ? { ...finding, found: undefined } : finding;
    });
  }

  /** Not if a shorter prefix has led to other files, or another path to this one. */
  private allow({ prefix, path }: Located): boolean {
    if (prefix === undefined) return true;
    for (const { index } of Array.from(prefix.slice(0, -1).matchAll(SLASHES))) {
      if (this.seen.has(prefix.slice(0, index + 1))) return false;
    }
    if (this.byPath.size < MAX_KEPT && !this.byPath.has(path)) this.byPath.set(path, prefix);
    return (this.byPath.get(path) ?? prefix) === prefix;
  }
}
