import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, ROOT, run, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const cwd = folder.path;
for (const name of ['notes.txt', 'video.mp4', 'photos/cat.jpg']) folder.write(name, 'abc');
folder.write('package.json', '{}');
mkdirSync(folder.at('node_modules/.bin'), { recursive: true });
symlinkSync(ROOT, folder.at('node_modules/md5-turbo'));
symlinkSync(CLI, folder.at('node_modules/.bin/md5-turbo'));
symlinkSync(join(ROOT, 'node_modules/@aws-sdk'), folder.at('node_modules/@aws-sdk'));

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksIn = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(
    ([, code]) => code,
  );

const headingsIn = (page) => [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading);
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

describe.each(PAGES)('%s', (page) => {
  for (const [n, code] of blocksIn(page, 'js').entries()) {
    test(`example ${n + 1} runs, and gives the values that it shows`, () => {
      const shown = [];
      const script = code.replace(/^(.+); \/\/ ('.*'|true)$/gm, (_, expression, value) => {
        shown.push(value === 'true' || value.slice(1, -1));
        return `values.push(${expression});`;
      });
      const path = folder.write(
        'example.mjs',
        `const values = [];\n${script}\nconsole.log(JSON.stringify(values));`,
      );
      const output = run(
        process.execPath,
        ['--import', new URL('surroundings.js', import.meta.url).href, path],
        { cwd },
      );
      expect(JSON.parse(output.trim().split('\n').at(-1))).toEqual(shown);
    });
  }

  test('its links lead somewhere', () => {
    const broken = [...read(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        if (!existsSync(join(ROOT, target))) return true;
        return anchor && !anchorsIn(target).includes(anchor);
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the command's examples succeed", () => {
  const env = { ...process.env, PATH: `${folder.at('node_modules/.bin')}:${process.env.PATH}` };
  const output = run('bash', ['-ec', blocksIn('docs/command.md', 'sh').join('')], { cwd, env });
  expect(output).toContain('kAFQmDzST7DWlj99KOF/cg==  notes.txt');
});
