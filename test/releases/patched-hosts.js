// Programs whose tests or shims have replaced a part of Node before they hash a file.
import { WITH_MEMFS } from '../support/with-memfs.js';
import { digestOf, folderWith, runProgram } from './scenario.js';

const FIRST_OF_LIST = "api.md5Files(['a']).next().then(({ value }) => console.log(value.digest))";

/** Each program has a patch, and a call that prints the digest of the file `a`. */
const PROGRAMS = {
  'setImmediate mocked by node:test': [
    "require('node:test').mock.method(globalThis, 'setImmediate', () => {})",
    FIRST_OF_LIST,
  ],
  'statSync wrapped without its options': [
    "const fs = require('fs'); const { statSync } = fs; fs.statSync = (path) => statSync(path)",
    FIRST_OF_LIST,
  ],
  'fs replaced with memfs': [
    `${WITH_MEMFS}; require('fs').writeFileSync('/a', 'a')`,
    "console.log(api.md5FileSync('/a'))",
  ],
};

export const patchedHosts = (build) =>
  Object.entries(PROGRAMS).map(([name, [patch, call]]) => ({
    name,
    run() {
      const entry = JSON.stringify(build.require.resolve('md5-turbo/node'));
      const program = `${patch}; const api = require(${entry}); ${call};`;
      return runProgram([process.execPath, '-e', program], { cwd: folderWith(build, { a: 'a' }) });
    },
    isRight: ({ output }) => output === `${digestOf('a')}\n`,
  }));
