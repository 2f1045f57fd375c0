// `--audit`: after the checks, finds the files that no list names.
import type { Target } from './digests.js';
import type { ListedFiles } from './listed-files.js';
import { printFileError, printWarning } from './output.js';
import type { ProgressBar } from './progress-bar.js';
import { printJsonOutcome, printOutcome } from './results.js';
import type { Settings } from './settings.js';
import { otherThanOpenFile } from './walk.js';

function report({ name: shown, error }: Target, settings: Settings): void {
  if (error) printFileError(shown, error);
  else printOutcome({ shown }, { status: 'unlisted' }, settings);
  if (error && settings.json) printJsonOutcome({ shown }, { status: 'unreadable', error });
}

/** Resolves to whether every folder could be read, and every file in them is listed. */
export async function auditFolders(
  listed: ListedFiles,
  settings: Settings,
  bar: ProgressBar,
): Promise<boolean> {
  const { audit, exclude, files: lists } = settings;
  for (const list of lists) if (list !== '-') listed.addList(list);
  // The walk leaves out standard output. Messages and a piped list may be files in the folder too.
  const filters = (lists.includes('-') ? [0, 2] : [2]).map((fd) => otherThanOpenFile(fd));
  const walked = { files: audit, recursive: true, exclude };
  const counts = { unlisted: 0, unreadable: 0 };
  for await (const group of listed.unlisted(walked, (seen) => bar.showSearch(seen))) {
    for (const target of group.filter((each) => filters.every((isOther) => isOther(each)))) {
      report(target, settings);
      counts[target.error ? 'unreadable' : 'unlisted']++;
    }
  }
  if (settings.verbosity !== 'status')
    printWarning(counts.unlisted, 'file is not listed', 'files are not listed');
  return counts.unlisted + counts.unreadable === 0;
}
