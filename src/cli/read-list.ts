// A list's entries, each with the file that it means.

import { realpathSync } from 'node:fs';
import { type Entry, hasDigest, type Nameless, type Resolved } from '../checksum-files/findings.js';
import { Parser } from '../checksum-files/parser.js';
import { meansSubject, namesInput, subjectOf } from '../checksum-files/resolve/sidecar.js';
import { Prefixes } from '../checksum-files/resolve/tails.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { baseName } from '../checksum-files/text/paths.js';
import { FileReader } from '../node/file-reader.js';
import { WHOLE } from '../sources/range.js';
import type { Settings } from './arguments.js';
import type { Disk } from './disk.js';
import { pathOf, sourceOf } from './names.js';
import { statOfStream } from './standard-streams.js';

/** How many entries are seen before the first is matched by its tail. */
const TAIL_WINDOW = 4096;
const STEP = 2 ** 16;

/** `orElse` is the entry that counts if standard input turns out to be empty. */
export type Listed = Resolved & { readonly orElse?: Entry };
type Batches = AsyncIterable<Iterable<Listed>>;

export const folderOf = (list: ByteString): ByteString => list.slice(0, -baseName(list).length);

async function* batchesOf(list: ByteString, disk: Disk, { strict, root }: Settings): Batches {
  // A bare digest in NAME.md5 means the file beside the list, unless a root says where files are.
  const beside = /.\.md5$/is.test(list) ? list.slice(0, -4) : undefined;
  const bareName = beside && root !== undefined ? baseName(beside) : beside;
  const parser = new Parser({ files: disk, bareName, strict });
  const reader = new FileReader(sourceOf(list), WHOLE);
  try {
    for (let chunk = await reader.read(); chunk; chunk = await reader.read()) {
      // In steps, so that a list of short lines never becomes a large array.
      for (let at = 0; at < chunk.length; at += STEP) {
        yield parser.read(chunk.subarray(at, at + STEP), false);
        if (parser.isBinary) return;
      }
    }
    yield parser.read(new Uint8Array(0), true);
  } finally {
    await reader.close();
  }
}

function isInFolder(list: ByteString, folder: ByteString): boolean {
  const real = (name: ByteString): ByteString => realpathSync.native(pathOf(name || '.'), 'latin1');
  return real(folderOf(list)) === real(folder);
}

function asSidecar(
  entry: Entry | Nameless,
  list: ByteString,
  subject: ByteString,
  disk: Disk,
): Listed {
  const meant: Entry = {
    ...entry,
    kind: 'entry',
    name: subject,
    found: disk.find(subject),
    isGnu: false,
  };
  if (entry.kind === 'nameless') return meant;
  if (!meant.found || !isInFolder(list, disk.at(''))) return entry;
  if (!namesInput(entry)) return meansSubject(entry, subject) ? meant : entry;
  const input = statOfStream(0);
  if (entry.name !== '-' || !input || input.isCharacterDevice()) return meant;
  // A parent program connects a socket whether or not it has anything to send.
  return input.isSocket() ? { ...entry, orElse: meant } : entry;
}

/** Holds the first entry back until it is known whether it is the only one. */
async function* withSidecar(
  batches: Batches,
  resolve: (entry: Entry | Nameless) => Listed,
): Batches {
  let first: Entry | Nameless | undefined;
  let count = 0;
  function* pass(batch: Iterable<Listed>): Generator<Listed> {
    for (const finding of batch) {
      if (hasDigest(finding) && count++ === 0) {
        first = finding;
        continue;
      }
      if (first && count > 1) {
        yield first;
        first = undefined;
      }
      yield finding;
    }
  }
  for await (const batch of batches) yield pass(batch);
  if (first) yield [resolve(first)];
}

async function* withoutNamesakes(batches: Batches): Batches {
  const prefixes = new Prefixes();
  const window: Listed[] = [];
  const settle = (): Listed[] =>
    window.splice(0).map((finding) => {
      const isNamesake =
        finding.kind === 'entry' && finding.found && !prefixes.allow(finding.found);
      return isNamesake ? { ...finding, found: undefined } : finding;
    });
  for await (const batch of batches) {
    for (const finding of batch) {
      if (finding.kind === 'entry') prefixes.learn(finding.found);
      if (window.push(finding) === TAIL_WINDOW) yield settle();
    }
  }
  yield settle();
}

export function readList(list: ByteString, disk: Disk, settings: Settings): Batches {
  let batches = batchesOf(list, disk, settings);
  if (settings.root !== undefined) batches = withoutNamesakes(batches);
  const subject = settings.strict ? undefined : subjectOf(list);
  if (subject === undefined) return batches;
  return withSidecar(batches, (entry) => asSidecar(entry, list, subject, disk));
}
