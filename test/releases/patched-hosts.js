// Programs whose tests or shims have replaced a part of Node before they hash a file.
import { digestOf, folderWith, runProgram } from './scenario.js';

const PATCHES = {
  'setImmediate mocked by node:test':
    "require('node:test').mock.method(globalThis, 'setImmediate', () => {})",
  'statSync wrapped without its options':
    "const fs = require('fs'); const { statSync } = fs; fs.statSync = (path) => statSync(path)",
};

export const patchedHosts = (build) =>
  Object.entries(PATCHES).map(([name, patch]) => ({
    name,
    run() {
      const entry = JSON.stringify(build.require.resolve('md5-turbo/node'));
      const program = `${patch};
        require(${entry}).md5Files(['a']).next().then(({ value }) => console.log(value.digest));`;
      return runProgram([process.execPath, '-e', program], { cwd: folderWith(build, { a: 'a' }) });
    },
    isRight: ({ output }) => output === `${digestOf('a')}\n`,
  }));
