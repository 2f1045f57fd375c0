import { checkData, type Input } from '../core/input.js';
import { ChecksumFileReader } from './reader.js';
import { encodeUtf8 } from './text/byte-string.js';
import { decodeLikeliest } from './text/code-pages.js';

export type { BinaryInput, Input } from '../core/input.js';

export interface ChecksumEntry {
  /** As it is written. Undefined for a bare digest. */
  name: string | undefined;
  /** Lower-case hex, or a multipart ETag. */
  digest: string;
}

export interface ChecksumProblem {
  /** Counted from 1. */
  line: number;
  /** What is wrong, and how to mend it. */
  message: string;
}

export interface Checksums {
  entries: ChecksumEntry[];
  /** The lines that gave no entry, counted from 1. Comments and empty lines are not among them. */
  skipped: number[];
  /** Present only if some skipped lines were meant as entries, so that `entries` is incomplete. */
  problems?: ChecksumProblem[];
}

function bytesOfText(text: string): Uint8Array {
  const name = encodeUtf8(text);
  return new Uint8Array(name.length).map((_, n) => name.charCodeAt(n));
}

/**
 * The file names and digests in a checksum file: `md5sum` lines, CSV, JSON, XML and more.
 * @throws TypeError if `list` is neither text nor bytes.
 * @example const { entries, problems } = parseChecksums(await response.arrayBuffer())
 */
export function parseChecksums(list: Input): Checksums {
  const data = checkData('parseChecksums', list);
  const bytes = typeof data === 'string' ? bytesOfText(data) : data;
  const checksums: Checksums = { entries: [], skipped: [] };
  for (const finding of new ChecksumFileReader()
    .read(bytes, true)
    .sort((a, b) => a.line - b.line)) {
    if (finding.kind === 'entry' || finding.kind === 'nameless') {
      const name = finding.kind === 'entry' ? decodeLikeliest(finding.name) : undefined;
      checksums.entries.push({ name, digest: finding.digest.padStart(32, '0') });
      continue;
    }
    if (finding.kind === 'unchecked') continue;
    const { line } = finding;
    if (checksums.skipped[checksums.skipped.length - 1] !== line) checksums.skipped.push(line);
    if (finding.kind !== 'fault') continue;
    checksums.problems ??= [];
    checksums.problems.push({ line, message: finding.cause });
  }
  return checksums;
}
