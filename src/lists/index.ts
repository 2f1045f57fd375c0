import type { Input } from '../core/input.js';
import { checkData } from '../core/input.js';
import { likeliestText } from './code-pages.js';
import { isEntry } from './entries.js';
import { nameOf } from './names.js';
import { ListReader } from './reader.js';

export interface ChecksumEntry {
  /** As it is written. Undefined for a bare digest. */
  name: string | undefined;
  /** Lower-case hex, or a multipart ETag. */
  digest: string;
}

export interface Checksums {
  entries: ChecksumEntry[];
  /** The lines that gave nothing, counted from 1. Comments and empty lines are not among them. */
  skipped: number[];
}

function bytesOfText(text: string): Uint8Array {
  const name = nameOf(text);
  return new Uint8Array(name.length).map((_, n) => name.charCodeAt(n));
}

/**
 * The names and digests in a checksum list, whichever tool wrote it.
 * @example const { entries } = parseChecksums(await response.arrayBuffer())
 */
export function parseChecksums(list: Input): Checksums {
  const data = checkData('parseChecksums', list);
  const bytes = typeof data === 'string' ? bytesOfText(data) : data;
  const checksums: Checksums = { entries: [], skipped: [] };
  for (const finding of [...new ListReader({}).read(bytes, true)].sort((a, b) => a.line - b.line)) {
    if (!isEntry(finding) || /^\w{33,}$/.test(finding.digest)) {
      checksums.skipped.push(finding.line);
      continue;
    }
    const { name, digest } = finding;
    // A program that prints a digest as a number drops its leading zeros.
    checksums.entries.push({ name: name && likeliestText(name), digest: digest.padStart(32, '0') });
  }
  return checksums;
}
