// Notices that `--update` runs in another folder than the one that a list's names start from. It
// would add the files again under other names, and the list would then fail from both folders.
// Missing files alone do not show this, since they may have been moved or deleted.
import { isAbsolute } from 'node:path';
import { type Entry, matchesDigest } from '../checksum-files/findings.js';
import { type ByteString, encodeUtf8 } from '../checksum-files/text/byte-string.js';
import { md5File } from '../node/file.js';
import { sizeOf } from './digests.js';
import { Disk } from './disk.js';
import { folderOf, isSameFolder, pathOf, realNameIfAny } from './names.js';
import { withSlashes } from './windows.js';

/** This many of the files that were found are looked for in each other folder. */
const MAX_FOUND = 256;
/** This many files are hashed in each other folder, in search of one that has its listed digest. */
const MAX_HASHED = 8;

/** The real path of a folder, with a slash at its end. */
const realFolder = (path: ByteString): ByteString =>
  withSlashes(realNameIfAny(path)).replace(/\/?$/, '/');

/** Returns the folder at an absolute path, and then each folder above it. */
const upFrom = (folder: ByteString): ByteString[] =>
  Array.from(`${folder}/`.matchAll(/\/+/g), ({ index }) => `${folder.slice(0, index)}/`).reverse();

async function hasDigest(path: ByteString, digest: string): Promise<boolean> {
  // Reading a pipe or a device might never end.
  if (Number.isNaN(sizeOf(path))) return false;
  return md5File(pathOf(path)).then(
    (actual) => matchesDigest(digest, actual),
    () => false,
  );
}

export class WrongFolder {
  private readonly here = realFolder('.');
  /** Some of the relative names that lead to a file from the working folder. */
  private readonly found: ByteString[] = [];
  /** The entries whose relative names lead to no file, by the folder part of those names. */
  private readonly missing = new Map<ByteString, Entry[]>();
  private first: Entry | undefined;
  private hasFoundFile = false;

  constructor(
    private readonly list: ByteString,
    private readonly operands: ByteString[],
  ) {}

  add(entry: Entry): void {
    const { name, found } = entry;
    this.first ??= entry;
    this.hasFoundFile ||= found !== undefined;
    if (isAbsolute(name) || name === '-') return;
    const folder = folderOf(name);
    if (found && this.found.length < MAX_FOUND) this.found.push(name);
    if (!found && !this.missing.get(folder)?.push(entry)) this.missing.set(folder, [entry]);
  }

  /** Resolves to the folder that the names start from, if that is not the working folder. */
  async rightFolder(): Promise<ByteString | undefined> {
    if (this.missing.size === 0 || !this.first) return undefined;
    const listsFolder = realFolder(folderOf(this.list));
    if (!this.hasFoundFile && this.diskAt(listsFolder).has(this.first.name)) return listsFolder;
    // The shell's name for the working folder has other parents if it leads through a link.
    const shellsName = withSlashes(encodeUtf8(process.env.PWD ?? '.'));
    const starts = [this.here, listsFolder, ...(isSameFolder(shellsName, '') ? [shellsName] : [])];
    for (const folder of new Set(starts.flatMap(upFrom).map(realFolder))) {
      if (this.losesNoFile(folder) && (await this.leadsToOurFile(folder))) return folder;
    }
    return undefined;
  }

  private diskAt(root: ByteString): Disk {
    return new Disk(this.list, { root });
  }

  /** Whether the files that are found from the working folder are found from this one too. */
  private losesNoFile(folder: ByteString): boolean {
    // A subfolder may be a backup, which has every file. So it counts only if none is found here.
    if (folder.startsWith(this.here)) return folder !== this.here && !this.hasFoundFile;
    const disk = this.diskAt(folder);
    return this.found.every((name) => disk.find(name));
  }

  /**
   * Whether a missing name leads from this folder to a file that has the listed digest, and that
   * lies under an operand, where it would be added again. The working folder counts too if files of
   * this folder would get names that start from it. A file elsewhere may be a mere copy.
   */
  private async leadsToOurFile(folder: ByteString): Promise<boolean> {
    const ours = this.operands.map(realFolder);
    const relative = this.operands.filter((operand) => !isAbsolute(operand));
    if (relative.some((operand) => realFolder(operand).startsWith(folder))) ours.push(this.here);
    const disk = this.diskAt(folder);
    let hashed = 0;
    for (const [start, entries] of this.missing) {
      const place = realFolder(folder + start);
      if (!ours.some((each) => place.startsWith(each))) continue;
      for (const { name, digest } of entries) {
        if (!disk.has(name)) continue;
        if (await hasDigest(folder + name, digest)) return true;
        if (++hashed === MAX_HASHED) return false;
      }
    }
    return false;
  }
}
