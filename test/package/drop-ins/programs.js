// Small programs for each original: every way to import it, with every kind of use.
// Each hands what it finds to the global `report`.

const BYTES = 'new Uint8Array([1, 200])';
const hexOf = (digest) => `${digest}.then((bytes) => Array.from(bytes))`;

/** `m` is what was imported. `named` has a use for each export that people import by name. */
export const PACKAGES = {
  md5: {
    uses: [`[m('héllo'), m([1, 200], { asBytes: true })]`],
    paths: ['md5.js', 'md5'],
    scripts: ['MD5', 'dist/md5.min.js'],
  },
  'spark-md5': {
    uses: [
      "m.hash('héllo')",
      `new m.ArrayBuffer().append(${BYTES}.buffer).end()`,
      "new m().append('a').append('é').end()",
    ],
    named: { hash: "m('héllo')", hashBinary: "m('é')", ArrayBuffer: `m.hash(${BYTES}.buffer)` },
    paths: ['spark-md5.js', 'spark-md5.min.js', 'spark-md5.min'],
    scripts: ['SparkMD5', 'spark-md5.js', 'spark-md5.min.js'],
  },
  'js-md5': {
    uses: ["m('héllo')", "m.base64('héllo')", "m.md5.hmac('key', 'héllo')"],
    named: { md5: "m.create().update('héllo').hex()", hex: "m('héllo')" },
    paths: ['src/md5.js', 'build/md5.min.js', 'build/md5.mjs', 'build/md5-lite.js'],
    scripts: ['md5', 'src/md5.js', 'build/md5.min.js', 'build/md5.modern.min.js'],
  },
  'blueimp-md5': {
    uses: ["[m('héllo'), m('héllo', 'key')]"],
    paths: ['js/md5.js', 'js/md5.min.js', 'js/md5'],
    scripts: ['md5', 'js/md5.js', 'js/md5.min.js'],
  },
  'md5.js': {
    needsNode: true,
    uses: [
      "new m().update('héllo').digest('base64')",
      "((h) => (h.end('é'), h.read().toString('hex')))(new m())",
    ],
    paths: ['index.js'],
  },
  'md5-file': {
    needsNode: true,
    uses: ["m('package.json')", "m.sync('package.json')"],
    named: { sync: "m('package.json')" },
    paths: ['index.js'],
  },
  '@smithy/md5-js': {
    needsNode: true,
    uses: [`((h) => (h.update('héllo'), ${hexOf('h.digest()')}))(new m.Md5())`],
    named: { Md5: `((h) => (h.update('héllo'), ${hexOf('h.digest()')}))(new m())` },
    paths: ['dist-cjs/index.js'],
  },
};

const FORMS = {
  require: (from) => `const m = require('${from}');`,
  default: (from) => `import m from '${from}';`,
  namespace: (from) => `import * as m from '${from}';`,
};

export const PROGRAMS = Object.entries(PACKAGES)
  .flatMap(([name, { uses, named = {}, paths, needsNode }]) =>
    [
      ...Object.values(FORMS).flatMap((form) => uses.map((use) => [form(name), use])),
      ...Object.entries(named).map(([key, use]) => [`import { ${key} as m } from '${name}';`, use]),
      ...paths.flatMap((path) =>
        [FORMS.require, FORMS.default].map((form) => [form(`${name}/${path}`), uses[0]]),
      ),
    ].map(([load, use]) => ({ name, needsNode, source: `${load} report(${use});` })),
  )
  .map((program, n) => ({
    ...program,
    id: `p${n}`,
    isModule: program.source.startsWith('import'),
  }));
