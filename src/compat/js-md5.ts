// Stands in for the `js-md5` package.
import type { Digest, Format } from '../core/format.js';
import { digestAfter, INNER_PAD, keyBlock, OUTER_PAD } from '../core/hmac.js';
import type { Data, Input } from '../core/input.js';
import { digestOf } from '../core/message.js';
import { digestState } from '../core/running.js';
import { newState } from '../core/state.js';
import { checkByteList, feedCompleteText, plainData, toNumbers } from './coercion.js';

export type Message = Input | number[];

export interface Outputs<Arguments extends unknown[]> {
  hex(...args: Arguments): string;
  base64(...args: Arguments): string;
  array(...args: Arguments): number[];
  digest(...args: Arguments): number[];
  arrayBuffer(...args: Arguments): ArrayBuffer;
  buffer(...args: Arguments): ArrayBuffer;
}

export interface Hasher extends Outputs<[]> {
  update(message: Message): Hasher;
  finalize(): void;
  toString(): string;
}

export interface Hmac extends Outputs<[key: Message, message: Message]> {
  (key: Message, message: Message): string;
  create(key: Message): Hasher;
  update(key: Message, message: Message): Hasher;
}

export interface Hash extends Outputs<[message: Message]> {
  (message: Message): string;
  create(): Hasher;
  update(message: Message): Hasher;
  hmac: Hmac;
  md5: Hash;
}

function coerce(message: unknown): Data {
  const data = Array.isArray(message)
    ? new Uint8Array(checkByteList('md5', message))
    : plainData('md5', message);
  if (data === undefined) throw new Error('input is invalid type');
  return data;
}

/** Builds js-md5's six output methods from one function that gives a digest in any format. */
function outputsOf<This>(
  result: <F extends Format>(self: This, format: F, a?: Message, b?: Message) => Digest<F>,
): Outputs<[a?: Message, b?: Message]> {
  function array(this: This, a?: Message, b?: Message): number[] {
    return toNumbers(result(this, 'bytes', a, b));
  }
  function buffer(this: This, a?: Message, b?: Message): ArrayBuffer {
    return result(this, 'bytes', a, b).buffer;
  }
  function hex(this: This, a?: Message, b?: Message): string {
    return result(this, 'hex', a, b);
  }
  function base64(this: This, a?: Message, b?: Message): string {
    return result(this, 'base64', a, b);
  }
  return { hex, base64, array, digest: array, arrayBuffer: buffer, buffer };
}

class IncrementalHash {
  private readonly state = newState();
  private readonly outerKey: Uint8Array | undefined;
  private finalized = false;

  constructor(key?: Data) {
    if (key === undefined) return;
    feedCompleteText(this.state, keyBlock(key, INNER_PAD));
    this.outerKey = keyBlock(key, OUTER_PAD);
  }

  update(message: Message): this {
    if (this.finalized) throw new Error('finalize already called');
    feedCompleteText(this.state, coerce(message));
    return this;
  }

  finalize(): void {
    this.finalized = true;
  }

  result<F extends Format>(format: F): Digest<F> {
    this.finalize();
    return this.outerKey
      ? digestAfter(this.outerKey, digestState(this.state, 'bytes'), format)
      : digestState(this.state, format);
  }

  toString(): string {
    return this.result('hex');
  }
}

Object.assign(
  IncrementalHash.prototype,
  outputsOf<IncrementalHash>((self, format) => self.result(format)),
);

const newHasher = (key?: Data): Hasher => new IncrementalHash(key) as IncrementalHash & Hasher;

export const hmac: Hmac = Object.assign(
  (key: Message, message: Message): string => hmac.hex(key, message),
  outputsOf((_, format, key, message) =>
    new IncrementalHash(coerce(key)).update(message as Message).result(format),
  ),
  {
    create: (key: Message): Hasher => newHasher(coerce(key)),
    update: (key: Message, message: Message): Hasher => hmac.create(key).update(message),
  },
);

/** @example md5.base64('abc') */
export const md5 = Object.assign(
  (message: Message): string => digestOf(coerce(message), false, 'hex'),
  outputsOf((_, format, message) => digestOf(coerce(message), false, format)),
  {
    create: (): Hasher => newHasher(),
    update: (message: Message): Hasher => newHasher().update(message),
    hmac,
  },
) as Hash;
md5.md5 = md5;

// With `require` the module is the function, so its types have to be found on that too.
export declare namespace md5 {
  type Message = AnyMessage;
  type Hasher = AnyHasher;
  type Hmac = HmacFunction;
  type Hash = HashFunction;
  // The names in @types/js-md5, for versions before 0.8.
  type message = AnyMessage;
  type Md5 = AnyHasher;
  type md5 = HashFunction;
}
type AnyMessage = Message;
type AnyHasher = Hasher;
type HmacFunction = Hmac;
type HashFunction = Hash;

export const hex: Hash['hex'] = md5.hex;
export const base64: Hash['base64'] = md5.base64;
export const array: Hash['array'] = md5.array;
export const digest: Hash['digest'] = md5.digest;
export const arrayBuffer: Hash['arrayBuffer'] = md5.arrayBuffer;
export const buffer: Hash['buffer'] = md5.buffer;
export const create: Hash['create'] = md5.create;
export const update: Hash['update'] = md5.update;
export default md5;
