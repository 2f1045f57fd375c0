// Programs whose tests have replaced `fs` with memfs. Its version is pinned: before 4.50 it reads to
// the wrong place in any view that has an offset and is not a Buffer.
import { expect, test } from 'vitest';
import { MIB, reference } from '../support/reference.js';
import { run } from '../support/system.js';
import { WITH_MEMFS } from '../support/with-memfs.js';

test.each([
  "require('md5-turbo/node').md5FileSync(path)",
  "require('md5-turbo/node').md5File(path)",
  "require('md5-turbo/compat/md5-file').sync(path)",
  "(await require('md5-turbo/node').md5Files([path]).next()).value.digest",
  "(await require('md5-turbo/node').md5Files((function* () { yield path; })()).next()).value.digest",
])('%s hashes what memfs holds', (call) => {
  const program = `${WITH_MEMFS}; (async () => {
    for (const count of [1, ${MIB}]) {
      const path = '/' + count;
      require('fs').writeFileSync(path, 'abc'.repeat(count));
      console.log(await (${call}));
    }
  })()`;
  const digests = [1, MIB].map((count) => `${reference('abc'.repeat(count))}\n`);
  expect(run(process.execPath, ['-e', program])).toBe(digests.join(''));
});
