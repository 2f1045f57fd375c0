// Checksum lists, read by `parseChecksums` and checked by the command. A list's last file is in turn
// damaged and missing, so the right verdicts are known.
import { isDeepStrictEqual } from 'node:util';
import { LOOKALIKE_LISTS } from '../../checksum-files/lookalike-lists.js';
import { seededSample } from '../../support/sample.js';
import {
  lineLists,
  listsWithFurtherMd5,
  listsWithRepeatedMd5,
  listsWithTwoFiles,
  reports,
  serviceLists,
  yamlLists,
} from '../inputs/checksum-lists.js';
import { digestOf, folderWith, runCommand } from '../scenario.js';

export const AT_ONCE = 3;

const VERDICTS = { intact: 'OK', damaged: 'FAILED', missing: 'FAILED open or read' };

function parsing(build, { title, text, files, plainFiles = files }) {
  // `parseChecksums` has no disk, so it may leave out a file that only the disk shows to be one.
  const right = [files, plainFiles].map((names) =>
    names.map((name) => `${digestOf(name)}  ${name}`),
  );
  return {
    name: `${title}: parsed`,
    run() {
      const { entries, problems } = build.require('md5-turbo/lists').parseChecksums(text);
      return {
        entries: entries.map(({ name, digest }) => `${digest}  ${name}`),
        hasProblems: problems !== undefined,
      };
    },
    isRight: ({ entries, hasProblems }) =>
      !hasProblems && right.some((each) => isDeepStrictEqual(entries, each)),
    isTolerable: ({ hasProblems }) => hasProblems,
  };
}

function checking(build, { title, text, files, others = [] }, condition) {
  const last = files.at(-1);
  const contents = Object.fromEntries([...files, ...others].map((name) => [name, name]));
  if (condition === 'damaged') contents[last] = 'damaged';
  if (condition === 'missing') delete contents[last];
  const right = files.map((name) => `${name}: ${name === last ? VERDICTS[condition] : 'OK'}\n`);
  return {
    name: `${title}: ${condition}`,
    run: () =>
      runCommand(build, ['-c', 'list'], { cwd: folderWith(build, { ...contents, list: text }) }),
    isRight: ({ exit, output }) =>
      exit === (condition === 'intact' ? 0 : 1) &&
      isDeepStrictEqual(output.split(/^/m).sort(), [...right].sort()),
    // The command may refuse a layout that it does not read, but not those of the services.
    isTolerable: ({ exit }) => exit === 1 && !title.startsWith('service'),
  };
}

export function* scenarios(build) {
  // Each check starts a process, so the command gets only this many of the lists that are parsed.
  for (const [lists, checked] of [
    [serviceLists(), Infinity],
    [listsWithFurtherMd5(), 30],
    [listsWithRepeatedMd5(), 3],
    [listsWithTwoFiles(), 45],
    [reports(), 6],
    [yamlLists(), 10],
    [lineLists(), 4],
  ]) {
    for (const list of lists) yield parsing(build, list);
    for (const list of seededSample(lists, checked))
      for (const condition of Object.keys(VERDICTS)) yield checking(build, list, condition);
  }
  for (const list of LOOKALIKE_LISTS)
    for (const condition of ['intact', 'damaged']) yield checking(build, list, condition);
}
