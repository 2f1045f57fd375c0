// `-c --root` from several folders of a project that has a backup. The reference is md5sum, run in
// the root.
import { symlinkSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { combinations, digestOf, folderWith, nameOf, runCommand, runProgram } from '../scenario.js';

export const AT_ONCE = 3;

/** The working folder, and the root as it is typed. `PROJECT` stands for an absolute path. */
const PLACES = [
  ['.', '.'],
  ['.', 'backup'],
  ['.', 'link-to-backup/'],
  ['.', 'lists'],
  ['.', 'scripts'],
  ['.', 'backup/lists'],
  ['lists', '.'],
  ['scripts', '.'],
  ['scripts', '../scripts/'],
  ['scripts', 'PROJECT/scripts'],
  ['scripts', '..'],
  ['scripts', '../backup/scripts'],
];
/** What a list has before each file's name, and what that means inside the root. */
const PREFIXES = {
  'data/': 'data/',
  '../data/': '../data/',
  'scripts/../data/': 'scripts/../data/',
  '/srv/export/data/': 'data/',
};

const listWith = (prefix) =>
  ['a', 'b'].map((name) => `${digestOf(name)}  ${prefix}${name}\n`).join('');
const verdictsIn = (output) => output.replace(/^.*: /gm, '');

function projectWith(build, prefix, backup) {
  const files = { 'data/a': 'a', 'data/b': 'b', 'lists/sums': listWith(prefix), 'scripts/run': '' };
  const copies = Object.entries(files).map(([name, content]) => [`backup/${name}`, content]);
  const damage = backup === 'damaged' && { 'backup/data/b': 'damaged' };
  const project = folderWith(build, { ...files, ...Object.fromEntries(copies), ...damage });
  symlinkSync('backup', join(project, 'link-to-backup'));
  return project;
}

export function* scenarios(build) {
  const backup = ['intact', 'damaged'];
  for (const combination of combinations({ prefix: Object.keys(PREFIXES), backup })) {
    const { prefix } = combination;
    const project = projectWith(build, prefix, combination.backup);
    const list = join(project, 'lists/sums');
    for (const [folder, typed] of PLACES) {
      const cwd = join(project, folder);
      const root = typed.replace('PROJECT', project);
      const mayLeaveRoot = [cwd, join(project, 'lists')].includes(resolve(cwd, root));
      yield {
        name: nameOf({ folder, root: typed, ...combination }),
        run: () => runCommand(build, ['-c', '--root', root, relative(cwd, list)], { cwd }),
        async isRight({ exit, output }) {
          // A name that leaves any other root is refused, since it could lead back to the original.
          if (prefix.startsWith('../') && !mayLeaveRoot)
            return exit === 1 && !output.includes(': OK');
          const options = { cwd: resolve(cwd, root), input: listWith(PREFIXES[prefix]) };
          const gnu = await runProgram(['md5sum', '-c'], options);
          return exit === gnu.exit && verdictsIn(output) === verdictsIn(gnu.output);
        },
      };
    }
  }
}
