// npm run pack:drop-ins: builds each package of the table in packs/, and packs it there.
import { execFileSync } from 'node:child_process';
import { cp, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { requiredTypes } from '../declarations.js';
import { ENTRIES } from '../entries.js';
import { MANIFEST, writeJson, writeText } from '../manifest.js';
import { writeScripts } from './files.js';
import { DROP_INS, type DropIn } from './table.js';

function readme({ name, original }: DropIn): string {
  const range = `^${MANIFEST.version.split('.')[0]}`;
  return `# @md5-turbo/${name}

A faster replacement for \`${original}\`, with the same interface and no dependencies.
Install it under the original's name, and change no code:

\`\`\`sh
npm install ${original}@npm:@md5-turbo/${name}@${range}
\`\`\`

MD5 is a checksum, not security or encryption. The migration guide of
[md5-turbo](https://www.npmjs.com/package/md5-turbo) shows how to reach your dependencies' copies
too, and lists the few inputs on which the two differ.
`;
}

async function writeTypes({ entry, moreTypes = [] }: DropIn, folder: string): Promise<void> {
  const [name] = Object.entries(ENTRIES).find(([, each]) => each === entry) ?? [];
  await cp(`dist/esm/${name}.d.ts`, `${folder}/${entry.callable ? 'types' : 'index'}.d.ts`);
  for (const file of entry.callable ? ['index.d.ts', ...moreTypes] : []) {
    const isEsm = file.endsWith('.d.mts');
    if (isEsm) await cp(`dist/esm/${name}.d.ts`, `${folder}/${file}`);
    else
      await writeText(
        `${folder}/${file}`,
        requiredTypes(entry, `${file.includes('/') ? '..' : '.'}/types.js`),
      );
  }
}

async function pack(dropIn: DropIn): Promise<void> {
  const { name, original, files, manifest } = dropIn;
  const folder = `packs/${name}`;
  await writeScripts(dropIn, folder);
  await writeTypes(dropIn, folder);
  await writeText(`${folder}/README.md`, readme(dropIn));
  await cp('LICENSE', `${folder}/LICENSE`);
  await writeJson(`${folder}/package.json`, {
    name: `@md5-turbo/${name}`,
    version: MANIFEST.version,
    description: `A faster drop-in replacement for ${original}, from md5-turbo.`,
    license: MANIFEST.license,
    main: Object.keys(files)[0],
    types: 'index.d.ts',
    ...manifest,
    publishConfig: { access: 'public' },
  });
}

await rm('packs', { recursive: true, force: true });
await Promise.all(DROP_INS.map(pack));
const folders = DROP_INS.map(({ name }) => resolve('packs', name));
execFileSync('npm', ['pack', '--silent', ...folders], { cwd: 'packs', stdio: 'inherit' });
for (const folder of folders) await rm(folder, { recursive: true });
