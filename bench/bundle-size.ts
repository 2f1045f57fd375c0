import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

async function bundle(contents: string, from: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: from },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0].text;
}

/** What importing one name adds to a page, minified, as seen from the folder `from`. */
export const bundleOf = (name: string, entry: string, from: string): Promise<string> =>
  bundle(`export { ${name} } from '${entry}';`, from);

export const gzippedSize = (text: string): number => gzipSync(text).length;

const PROGRAMS = {
  '`md5`': "export { md5 } from 'md5-turbo'",
  'The default export': "export { default } from 'md5-turbo'",
  '`md5Blob`': "export { md5Blob } from 'md5-turbo'",
  '`md5Parts`': "export { md5Parts } from 'md5-turbo'",
  '`md5Blob` from `/worker`': "export { md5Blob } from 'md5-turbo/worker'",
  "`require('md5-turbo')`": "export default require('md5-turbo')",
  "hash-wasm's `md5`": "export { md5 } from 'hash-wasm'",
};

export async function describeSizes(): Promise<string> {
  const bundles = await Promise.all(Object.values(PROGRAMS).map((text) => bundle(text, '.')));
  const sizes = bundles.map((text) => gzippedSize(text).toLocaleString('en'));
  const rows = [Object.keys(PROGRAMS), sizes.map(() => '---'), sizes];
  return rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
