// Disks whose inode and device numbers cannot be trusted.
import { expect, test } from 'vitest';
import { DISKS, onDisk } from '../support/disks.js';
import { ABC, MIB, reference, referenceParts, sampleBytes } from '../support/reference.js';
import { runScript, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const bytes = sampleBytes(2 * MIB + 1);
folder.write('large', bytes);
folder.write('small', 'abc');

test.each(DISKS)('every function gives its digest on the disk %s', (disk) => {
  const { etag } = referenceParts(bytes, MIB);
  const script = `import { md5File, md5FileParts, md5FileSync, md5Files, verifyFile } from 'md5-turbo/node';
    process.chdir(process.argv[1]);
    const outcomes = [];
    for (const start of ['', process.argv[1] + '/']) {
      const paths = [start + 'small', start + 'large'];
      outcomes.push(...(await Promise.all(paths.map(md5File))), ...paths.map(md5FileSync));
      for (const list of [paths, (function* () { yield* paths; })()])
        for await (const { digest, error } of md5Files(list)) outcomes.push(digest ?? error.code);
      outcomes.push((await md5FileParts(paths[1], { partSize: ${MIB} })).etag);
      outcomes.push(await verifyFile(paths[1], '${etag}', { partSize: ${MIB} }));
    }
    console.log(JSON.stringify(outcomes));`;
  const expected = [...new Array(4).fill([ABC, reference(bytes)]).flat(), etag, true];
  expect(runScript(script, { ...onDisk(disk), args: [folder.path] })).toEqual([
    ...expected,
    ...expected,
  ]);
});
