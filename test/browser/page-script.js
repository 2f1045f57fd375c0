import { build } from 'esbuild';

/** Resolves to in-page.js as one script, with the built package inside it. */
export async function pageScript() {
  const entryPoints = ['test/browser/in-page.js'];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false });
  return outputFiles[0].text;
}
