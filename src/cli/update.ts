// The command with `--update`: hashes the files that a list does not name, and adds them to it.
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { digestsOf, type Target } from './digests.js';
import { Disk } from './disk.js';
import { printDigests, sizesOf } from './hash.js';
import { ListFile } from './list-file.js';
import { ListedFiles } from './listed-files.js';
import { folderOf } from './names.js';
import { printFileError } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { readList } from './read-list.js';
import type { Settings } from './settings.js';
import { otherThanOpenFile } from './walk.js';

/** Finds the list's files as `-c` does. */
async function filesNamedBy(list: ByteString, settings: Settings): Promise<ListedFiles> {
  const listed = new ListedFiles();
  const disk = new Disk(list, {});
  let hasFoundFile = false;
  let firstName: ByteString | undefined;
  for await (const findings of readList(list, disk, settings)) {
    for (const { name, found } of findings.filter((finding) => finding.kind === 'entry')) {
      firstName ??= name;
      hasFoundFile ||= found !== undefined;
      if (found && found.path !== '-') listed.add(found.path);
    }
  }
  // If the list's names start from its own folder and we are elsewhere, every file would be added a
  // second time under another name.
  if (!hasFoundFile && firstName && new Disk(list, { root: folderOf(list) || '.' }).has(firstName))
    throw new Error("Its names start from the list's own folder. Run --update there");
  return listed;
}

async function extend(list: ByteString, settings: Settings): Promise<boolean> {
  if (!otherThanOpenFile(1)({ name: list }))
    throw new Error('The output goes to the list too, so each line would be added twice');
  const file = new ListFile(list, settings);
  const listed = await filesNamedBy(list, settings);
  const isNotTheList = otherThanOpenFile(file.fd, list);
  async function* newFiles(onProgress?: (count: number) => void): AsyncGenerator<Target[]> {
    for await (const group of listed.unlisted(settings, onProgress))
      yield group.filter(isNotTheList);
  }
  const bar = new ProgressBar(true, () => sizesOf(newFiles()));
  let allRead = true;
  try {
    for await (const group of digestsOf(
      newFiles((count) => bar.showSearch(count)),
      settings,
      bar,
    )) {
      file.append(
        group.flatMap(({ input, digest }) => (digest ? [{ name: input.name, digest }] : [])),
      );
      allRead = printDigests(group, settings) && allRead;
    }
  } finally {
    bar.close();
  }
  file.close();
  return allRead;
}

/** Resolves to whether every new file could be read, and is now in the list. */
export function updateList(list: ByteString, settings: Settings): Promise<boolean> {
  return extend(list, settings).catch((error) => {
    printFileError(list, error);
    return false;
  });
}
