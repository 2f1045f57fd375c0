import type { BuildOptions } from 'esbuild';

export const OPTIONS = {
  entryPoints: ['demo/page/index.html', 'demo/page/style.css', 'demo/page/main.ts'],
  loader: { '.html': 'copy' },
  bundle: true,
  minify: true,
  target: 'es2020',
  outdir: 'demo/dist',
} satisfies BuildOptions;
