// `--update` as people use it to keep an archive: from several folders, and on files that move. The
// reference is md5sum, which has to verify the list from the archive afterwards.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { digestOf, folderWith, runCommand, runProgram } from './scenario.js';

const LIST = 'archive/meta/list';

/** The working folder, and the operand. `incoming` is moved into the archive after the run. */
const RUNS = [
  ['archive', 'new'],
  ['archive', '.'],
  ['archive', 'PROJECT/archive/new'],
  ['.', 'PROJECT/archive/new'],
  ['archive/meta', 'PROJECT/archive/new'],
  ['.', 'incoming'],
];

export function* archiveUpdates(build) {
  for (const [folder, operand] of RUNS) {
    const project = folderWith(build, {
      [LIST]: `${digestOf('a')}  old/a\n`,
      'archive/old/a': 'a',
      'archive/new/b': 'b',
      'incoming/c': 'c',
    });
    yield {
      name: `--update of ${operand} from ${folder}`,
      since: '1.3.0',
      async run() {
        const args = ['-r', '--update', join(project, LIST), operand.replace('PROJECT', project)];
        const { exit } = await runCommand(build, args, { cwd: join(project, folder) });
        const cwd = join(project, 'archive');
        renameSync(join(project, 'incoming'), join(cwd, 'incoming'));
        const { output } = await runProgram(['md5sum', '-c', 'meta/list'], { cwd });
        return { exit, verdicts: output.replace(/^.*: /gm, '') };
      },
      isRight: ({ exit, verdicts }) => exit === 0 && verdicts === 'OK\nOK\n',
    };
  }
}
