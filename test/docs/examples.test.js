import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { reference } from '../support/reference.js';
import { ROOT, run } from '../support/system.js';
import { blocksOf, exampleProject, examplesUnder, readPage, startExampleServer } from './pages.js';

const folder = exampleProject();
const cwd = folder.path;
for (const name of ['notes.txt', 'video.mp4', 'photos/cat.jpg']) folder.write(name, 'abc');

const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocksIn = (page, language) => blocksOf(readPage(page), language);

const PUBLISHED = ['README.md', 'LICENSE', ...JSON.parse(readPage('package.json')).files];
const isPublished = (path) => PUBLISHED.some((entry) => `${path}/`.startsWith(`${entry}/`));

const headingsIn = (page) =>
  [...readPage(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading);
/** As GitHub makes them. */
const anchorsIn = (page) =>
  headingsIn(page).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(['', '/node', '/worker', '/lists'])(
  'every export of md5-turbo%s has a heading',
  async (path) => {
    const headings = headingsIn('docs/api.md').map((heading) => heading.replace(/^Class: /, ''));
    const names = Object.keys(await import(`md5-turbo${path}`));
    const headingOf = (name) => (name === 'default' ? 'Default export' : `\`${name}\``);
    expect(names.filter((name) => !headings.includes(headingOf(name)))).toEqual([]);
  },
);

test.each(['index', 'node', 'lists'])('every type that %s exports is in the reference', (entry) => {
  const declared = readPage(`dist/esm/${entry}.d.ts`).matchAll(
    /^export declare (?:type|interface) (\w+)/gm,
  );
  const names = Array.from(declared, ([, name]) => name);
  const [, table] = readPage('docs/api.md').split('## TypeScript types');
  expect(names.length).toBeGreaterThan(2);
  expect(names.filter((name) => !new RegExp(`\`${name}[<\`]`).test(table))).toEqual([]);
});

const isServer = (code = '') => code.includes('.listen(');
// The package tier runs this one in workerd.
const isWorker = (code) => code.includes('export default');
// The browser tier runs this one against MinIO.
const needsUppy = (code) => code.includes('@uppy/');

describe.each(PAGES)('%s', (page) => {
  const blocks = blocksIn(page, 'js');
  for (const [n, code] of blocks.entries()) {
    if (isWorker(code) || needsUppy(code)) continue;
    // A server is tested by the example after it, which is its client.
    if (isServer(code) && blocks[n + 1].includes('fetch(')) continue;
    test(`example ${n + 1} runs as it is, and prints what it says`, async () => {
      const env = { ...process.env, NO_COLOR: '1' };
      if (isServer(blocks[n - 1]))
        env.EXAMPLE_URL = await startExampleServer(folder, blocks[n - 1]);
      const surroundings = new URL('surroundings.js', import.meta.url).href;
      const args = ['--import', surroundings, folder.write('example.mjs', code)];
      const shown = Array.from(
        code.matchAll(/console\.log\(.*\);(?: \/\/ (.*))?$/gm),
        ([, text]) => text ?? expect.stringMatching(/^[0-9a-f]{32}$/),
      );
      expect(shown.length).toBeGreaterThan(0);
      expect(run(process.execPath, args, { cwd, env }).trimEnd().split('\n')).toEqual(shown);
    });
  }

  test('its links lead somewhere, also in the installed package', () => {
    const broken = [...readPage(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        if (!existsSync(join(ROOT, target)) || !isPublished(target)) return true;
        return anchor && !anchorsIn(target).includes(anchor);
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test.each(['an ordinary disk', 'OneDrive'])(
  'on %s, the recipe for a folder hashes every file and follows no link',
  (disk) => {
    const names = ['photos/2026/may/dog.jpg', 'photos/cat.jpg'];
    for (const name of names) folder.write(`${disk}/${name}`, name);
    symlinkSync('..', folder.at(`${disk}/photos/2026/loop`));
    symlinkSync('cat.jpg', folder.at(`${disk}/photos/link.jpg`));
    // On OneDrive, readdir calls every entry a symbolic link, and lstat does not.
    const oneDrive = `Object.assign((await import('node:fs')).Dirent.prototype, {
      isFile: () => false, isDirectory: () => false, isSymbolicLink: () => true,
    });`;
    const [recipe] = examplesUnder('docs/recipes.md', 'Hash every file under a folder');
    const script = folder.write('folder.mjs', (disk === 'OneDrive' ? oneDrive : '') + recipe);
    expect(run(process.execPath, [script], { cwd: folder.at(disk) })).toBe(
      names.map((name) => `${reference(name)} ${name}\n`).join(''),
    );
  },
);

test("the command's examples succeed", () => {
  const env = { ...process.env, PATH: `${folder.at('node_modules/.bin')}:${process.env.PATH}` };
  const output = run('bash', ['-ec', blocksIn('docs/command.md', 'sh').join('')], { cwd, env });
  expect(output).toContain('kAFQmDzST7DWlj99KOF/cg==  notes.txt');
});
