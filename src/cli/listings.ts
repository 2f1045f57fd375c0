// Tells whether files exist from the listing of their folder. If a list names many files in one
// folder, reading that folder is faster than looking up each.
import { type Dir, opendirSync } from 'node:fs';
import { type ByteString, isAscii } from '../checksum-files/text/byte-string.js';
import { pathOf } from './names.js';

/**
 * A folder is read when it has had this many lookups. For fewer, opening it costs more than it saves.
 * Each read goes further than the last, so that a huge folder is never read whole for a few files.
 */
const READ_AT_LOOKUPS = [64, 1024, 4096];
/**
 * How many entries are read for each lookup so far. One lookup takes as long as reading a few
 * entries, and more lookups are likely to follow.
 */
const ENTRIES_PER_LOOKUP = 32;
/** Several folders are remembered, since a list alternates between a folder and its subfolders. */
const MAX_FOLDERS = 64;
const MAX_NAMES = 2 ** 17;

interface Listing {
  lookups: number;
  isComplete: boolean;
  readonly regularFiles: Set<string>;
}

function read(folder: ByteString, listing: Listing): void {
  let entries: Dir | undefined;
  try {
    entries = opendirSync(pathOf(folder || '.'), { bufferSize: 256 });
    for (let n = 0; n < listing.lookups * ENTRIES_PER_LOOKUP && !listing.isComplete; n++) {
      const entry = entries.readSync();
      if (entry?.isFile()) listing.regularFiles.add(entry.name);
      listing.isComplete = entry === null;
    }
  } catch {
    // The caller then looks each file up by itself.
  } finally {
    entries?.closeSync();
  }
}

export class Listings {
  private readonly byFolder = new Map<ByteString, Listing>();
  private names = 0;

  /**
   * Returns true if the path is known to be a regular file. False only means that it is not known.
   */
  hasRegularFile(path: ByteString): boolean {
    const nameAt = path.lastIndexOf('/') + 1;
    const folder = path.slice(0, nameAt);
    const listing = this.byFolder.get(folder) ?? this.add(folder);
    if (!listing.isComplete && READ_AT_LOOKUPS.includes(++listing.lookups)) {
      read(folder, listing);
      this.names += listing.regularFiles.size;
    }
    // The listing has names as text, which equal a name's bytes only if those are ASCII.
    const name = path.slice(nameAt);
    return listing.regularFiles.has(name) && isAscii(name);
  }

  private add(folder: ByteString): Listing {
    if (this.byFolder.size === MAX_FOLDERS || this.names > MAX_NAMES) {
      this.byFolder.clear();
      this.names = 0;
    }
    const listing = { lookups: 0, isComplete: false, regularFiles: new Set<string>() };
    this.byFolder.set(folder, listing);
    return listing;
  }
}
