export interface EntryPoint {
  /** Under src/, without the extension. */
  readonly source: string;
  /** What users write after the package's name. */
  readonly subpaths: string[];
  /** Whether `require` gives the default export itself, with the named ones as its properties. */
  readonly callable?: boolean;
  /** The global that its types declare. */
  readonly global?: string;
  /** What edge runtimes get in its place. They get no build of their own if this is false. */
  readonly edgeSource?: string | false;
  /** Set if it uses no engine, so that the ESM and the CommonJS build serve every loader. */
  readonly isStandalone?: boolean;
}

/** Keyed by the name of the built file. package.json's `exports` is checked against this. */
export const ENTRIES: Record<string, EntryPoint> = {
  index: { source: 'index', subpaths: ['.'], callable: true },
  node: { source: 'node/index', subpaths: ['./node'], edgeSource: false },
  worker: { source: 'worker/index', subpaths: ['./worker'], edgeSource: 'worker/edge' },
  lists: { source: 'checksum-files/index', subpaths: ['./lists'], isStandalone: true },
  // The last two are for code that names the `md5` package's own file.
  'compat-md5': {
    source: 'compat/md5',
    subpaths: ['./compat/md5', './md5', './md5.js'],
    callable: true,
  },
  'compat-spark-md5': {
    source: 'compat/spark-md5',
    subpaths: ['./compat/spark-md5'],
    callable: true,
  },
  'compat-js-md5': { source: 'compat/js-md5', subpaths: ['./compat/js-md5'], callable: true },
  'compat-blueimp-md5': {
    source: 'compat/blueimp-md5',
    subpaths: ['./compat/blueimp-md5'],
    callable: true,
    global: 'md5',
  },
  'compat-md5.js': {
    source: 'compat/md5-dot-js',
    subpaths: ['./compat/md5.js'],
    callable: true,
    edgeSource: false,
  },
  'compat-md5-file': {
    source: 'compat/md5-file',
    subpaths: ['./compat/md5-file'],
    callable: true,
    edgeSource: false,
  },
  'compat-smithy': { source: 'compat/smithy', subpaths: ['./compat/smithy'] },
};
