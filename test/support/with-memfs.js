import { createRequire } from 'node:module';

const memfs = JSON.stringify(createRequire(import.meta.url).resolve('memfs'));

/** The start of a CommonJS program in which `fs` is memfs, as after `jest.mock('fs')`. */
export const WITH_MEMFS = `{
  const { fs } = require(${memfs});
  const { prototype } = require('node:module');
  const load = prototype.require;
  prototype.require = function (name) {
    return /^(node:)?fs$/.test(name) ? fs : load.call(this, name);
  };
}`;
