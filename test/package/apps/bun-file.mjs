// Hashes a Bun.file whose size was taken before the file was written.
import { rmSync, writeFileSync } from 'node:fs';
import * as root from 'md5-turbo';
import * as workers from 'md5-turbo/worker';

const outcomes = [];
for (const { md5Blob } of [root, workers]) {
  for (const before of [undefined, '', 'a']) {
    rmSync('late', { force: true });
    if (before !== undefined) writeFileSync('late', before);
    const file = Bun.file('late');
    file.size;
    writeFileSync('late', 'abc');
    outcomes.push(await md5Blob(file).catch(() => 'rejects'));
  }
}
console.log(JSON.stringify(outcomes));
