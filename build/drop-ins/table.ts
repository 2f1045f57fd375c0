// One row for each package that has a stand-in. The files are those that people import or serve.
import { ENTRIES, type EntryPoint } from '../entries.js';

/**
 * `umd` is CommonJS, AMD or a global, whichever is there. `script` is always a global. `command` is
 * a program, from the source of the same name with `-command` after it. `alias` is another name
 * for the main file.
 */
export type Shape = 'cjs' | 'esm' | 'umd' | 'script' | 'command' | 'alias';

export interface DropIn {
  readonly original: string;
  /** After `@md5-turbo/`. */
  readonly name: string;
  readonly entry: EntryPoint;
  /** The first is `main`. One with `.min.` in its name is minified. */
  readonly files: Record<string, Shape>;
  readonly global?: string;
  /** Whether the global is set beside an AMD loader too. */
  readonly isAlwaysGlobal?: boolean;
  /** Whether it takes streams and Buffer from the platform, where that has them. */
  readonly usesPlatform?: boolean;
  /** Declaration files beside index.d.ts. One that ends in `.d.mts` describes the ES module. */
  readonly moreTypes?: string[];
  /** More fields for its package.json. */
  readonly manifest?: object;
}

const JS_MD5_FILES: Record<string, Shape> = { 'src/md5.js': 'umd' };
for (const build of ['md5', 'md5.modern', 'md5-lite']) {
  for (const end of ['js', 'min.js', 'mjs', 'min.mjs', 'node.mjs']) {
    JS_MD5_FILES[`build/${build}.${end}`] = end.endsWith('mjs') ? 'esm' : 'umd';
  }
}

export const DROP_INS: DropIn[] = [
  {
    original: 'md5',
    name: 'md5',
    entry: ENTRIES['compat-md5'],
    files: { 'md5.js': 'cjs', 'dist/md5.min.js': 'script' },
    global: 'MD5',
  },
  {
    original: 'spark-md5',
    name: 'spark-md5',
    entry: ENTRIES['compat-spark-md5'],
    files: { 'spark-md5.js': 'umd', 'spark-md5.min.js': 'umd' },
    global: 'SparkMD5',
  },
  {
    original: 'js-md5',
    name: 'js-md5',
    entry: ENTRIES['compat-js-md5'],
    files: JS_MD5_FILES,
    global: 'md5',
    isAlwaysGlobal: true,
    moreTypes: ['index.d.mts', 'src/md5.d.ts'],
    manifest: {
      module: 'build/md5.mjs',
      // webpack 4 reads this first, and would otherwise give `require` the module's object.
      browser: 'src/md5.js',
      exports: {
        '.': {
          import: { types: './index.d.mts', default: './build/md5.mjs' },
          default: { types: './index.d.ts', default: './src/md5.js' },
        },
        './src/md5': './src/md5.js',
        './*': './*',
      },
    },
  },
  {
    original: 'blueimp-md5',
    name: 'blueimp-md5',
    entry: ENTRIES['compat-blueimp-md5'],
    files: { 'js/md5.js': 'umd', 'js/md5.min.js': 'umd' },
    global: 'md5',
  },
  {
    original: 'md5.js',
    name: 'md5.js',
    entry: ENTRIES['compat-md5.js'],
    files: { 'index.js': 'cjs' },
    usesPlatform: true,
  },
  {
    original: 'md5-file',
    name: 'md5-file',
    entry: ENTRIES['compat-md5-file'],
    files: { 'index.js': 'cjs', 'cli.js': 'command', 'promise.js': 'alias' },
    moreTypes: ['promise.d.ts'],
    manifest: { bin: { 'md5-file': 'cli.js' } },
  },
  {
    original: '@smithy/md5-js',
    name: 'smithy-md5-js',
    entry: ENTRIES['compat-smithy'],
    files: { 'dist-cjs/index.js': 'cjs', 'dist-es/index.js': 'esm' },
    manifest: { module: 'dist-es/index.js' },
  },
];
