// The command with `--update`: hashes the files that a list does not name, and adds them to it.
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { digestsOf, type Target } from './digests.js';
import { Disk } from './disk.js';
import { printDigests, sizesOf } from './hash.js';
import { ListFile } from './list-file.js';
import { ListedFiles } from './listed-files.js';
import { folderOf, isSameFolder, quoteName } from './names.js';
import { printError, printFileError } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { readList } from './read-list.js';
import type { Settings } from './settings.js';
import { otherThanOpenFile } from './walk.js';
import { WrongFolder } from './wrong-folder.js';

/** Finds the list's files as `-c` does. In the wrong folder, it says so and resolves to undefined. */
async function filesNamedBy(
  list: ByteString,
  settings: Settings,
): Promise<ListedFiles | undefined> {
  const listed = new ListedFiles();
  const wrongFolder = new WrongFolder(list, settings.files);
  for await (const findings of readList(list, new Disk(list, {}), settings)) {
    for (const entry of findings.filter((finding) => finding.kind === 'entry')) {
      wrongFolder.add(entry);
      if (entry.found && entry.found.path !== '-') listed.add(entry.found.path);
    }
  }
  const folder = await wrongFolder.rightFolder();
  if (folder === undefined) return listed;
  const which = isSameFolder(folder, folderOf(list)) ? "the list's own folder" : 'another folder';
  printError(
    `${quoteName(list)}: Its names start from ${which}. Run --update in ${quoteName(folder)}`,
  );
  return undefined;
}

async function extend(list: ByteString, settings: Settings): Promise<boolean> {
  if (!otherThanOpenFile(1)({ name: list }))
    throw new Error('The output goes to the list too, so each line would be added twice');
  const file = new ListFile(list, settings);
  const listed = await filesNamedBy(list, settings);
  if (!listed) return false;
  const isNotTheList = otherThanOpenFile(file.fd, list);
  const newFiles = async function* (
    onProgress?: (count: number) => void,
  ): AsyncGenerator<Target[]> {
    for await (const group of listed.unlisted(settings, onProgress))
      yield group.filter(isNotTheList);
  };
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
