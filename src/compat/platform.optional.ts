// Takes the place of platform.ts in the md5.js package, where a bundler may have no `stream` to give.
import * as bare from './platform.native.js';

function streamBase(): unknown {
  try {
    return require('node:stream').Transform;
  } catch {
    return undefined;
  }
}

export const Transform: unknown = streamBase() ?? bare.Transform;
export const { bufferOf, decodeText } = bare;
