// The manual's commands for converting a list, run with the real awk and jq.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { blocksOf, exampleProject, readPage } from '../docs/pages.js';
import { reference } from '../support/reference.js';

const folder = exampleProject();
const FILES = ['1a/x.bam', '2b/x.bam', 'read me.txt', 'raw/2026/table.csv'];

function run() {
  const [commands] = blocksOf(
    readPage('docs/verifying.md').split('### Converting a list')[1],
    'sh',
  );
  const env = { ...process.env, PATH: `${folder.at('node_modules/.bin')}:${process.env.PATH}` };
  return spawnSync('bash', ['-ec', commands], { cwd: folder.path, env, encoding: 'utf8' });
}

test('the converted lists of GDC and Dataverse check each file in its folder', () => {
  for (const name of FILES) folder.write(name, name);
  const rows = ['1a', '2b'].map((id) => `${id}\tx.bam\t${reference(`${id}/x.bam`)}\t8\treleased\n`);
  folder.write('gdc_manifest.txt', `id\tfilename\tmd5\tsize\tstate\n${rows.join('')}`);
  const data = [
    { label: 'read me.txt', dataFile: { filename: 'read me.txt', md5: reference(FILES[2]) } },
    {
      label: 'table.tab',
      directoryLabel: 'raw/2026',
      dataFile: { filename: 'table.tab', originalFileName: 'table.csv', md5: reference(FILES[3]) },
    },
  ];
  folder.write('files.json', JSON.stringify({ status: 'OK', data }));
  expect(run()).toMatchObject({
    status: 0,
    stdout: '1a/x.bam: OK\n2b/x.bam: OK\n./read me.txt: OK\nraw/2026/table.csv: OK\n',
  });
  folder.write(FILES[3], 'damaged');
  expect(run()).toMatchObject({ status: 1, stdout: expect.stringContaining('table.csv: FAILED') });
});
