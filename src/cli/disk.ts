// The files that a list's names are looked up in.
import { lstatSync, readdirSync, statSync } from 'node:fs';
import { type Folder, type Located, Locator } from '../checksum-files/resolve/locate.js';
import type { Files } from '../checksum-files/resolve/resolver.js';
import { locateByTail } from '../checksum-files/resolve/tails.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { Listings } from './listings.js';
import { pathOf } from './names.js';

type FileKind = 'regular' | 'other' | 'missing' | undefined;

/** The last few results, since a missing file is looked up several times. */
const recent = new Map<ByteString, FileKind>();

function kindOf(name: ByteString): FileKind {
  if (recent.size > 64) recent.clear();
  if (!recent.has(name)) recent.set(name, lookUp(name));
  return recent.get(name);
}

/** Undefined if the name cannot be that of a file. */
function lookUp(name: ByteString): FileKind {
  try {
    const stats = lstatSync(pathOf(name), { throwIfNoEntry: false });
    if (!stats) return 'missing';
    return stats.isFile() ? 'regular' : 'other';
  } catch (error) {
    // macOS refuses a name that is not UTF-8. These faults are the file's own, to be reported.
    const isThere = /^(EACCES|EPERM|EIO|ELOOP)$/.test(`${(error as NodeJS.ErrnoException).code}`);
    return isThere ? 'other' : undefined;
  }
}

export class Disk implements Folder, Files {
  private readonly base: ByteString;
  private readonly locator: Locator;
  private readonly listings = new Listings();

  /** Without a `root`, names are taken as `md5sum` takes them. */
  constructor(
    private readonly root: ByteString | undefined,
    strict?: boolean,
  ) {
    this.base = root?.replace(/\/?$/, '/') ?? '';
    this.locator = new Locator(this, strict);
  }

  /** The name by which the file is opened. */
  at(path: ByteString): ByteString {
    return path === '-' ? path : this.base + path;
  }

  find(name: ByteString): Located | undefined {
    if (name === '-') return { path: name, shown: name };
    if (this.root !== undefined) return locateByTail(this.locator, name);
    const isRegular = this.listings.hasRegularFile(name) || kindOf(name) === 'regular';
    return isRegular ? { path: name, shown: name, isRegular } : this.locator.locate(name);
  }

  has(path: ByteString): boolean {
    return path !== '' && (kindOf(this.base + path) ?? 'missing') !== 'missing';
  }

  lacks(path: ByteString): boolean {
    return kindOf(this.base + path) === 'missing';
  }

  namesIn(path: ByteString): ByteString[] {
    try {
      return readdirSync(pathOf(this.base + path || '.'), 'latin1');
    } catch {
      return [];
    }
  }

  sizeOf(path: ByteString): number | undefined {
    try {
      const stats = statSync(pathOf(this.base + path));
      return stats.isDirectory() ? undefined : stats.size;
    } catch {
      // It is there but cannot be read, which opening it will say.
      return Number.NaN;
    }
  }
}
