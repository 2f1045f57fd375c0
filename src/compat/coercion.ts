// How the replaced packages' loose inputs become text or bytes.
import { tagOf, wrongType } from '../core/errors.js';
import { adviceFor, checkData, type Data } from '../core/input.js';
import { feed } from '../core/running.js';
import type { State } from '../core/state.js';

/** Returns text or bytes unchanged, and undefined for anything else. A detached buffer throws. */
export function plainData(caller: string, value: unknown): Data | undefined {
  const plain =
    typeof value === 'string' ||
    ArrayBuffer.isView(value) ||
    /^(Shared)?ArrayBuffer$/.test(tagOf(value));
  return plain ? checkData(caller, value) : undefined;
}

/**
 * Refuses text such as `[object Object]`, or an array's list of them, which would give all such
 * values one digest.
 */
export function checkDistinctText(caller: string, value: unknown, text: unknown): string {
  if (
    typeof text === 'string' &&
    (tagOf(value) === 'String' || !/^(\[object [^\]]*\],?)+$/.test(text))
  ) {
    return text;
  }
  return checkData(caller, value) as string;
}

/** Whether an item is a Blob, a Buffer or another object that does not stand for one number. */
const isNoByte = (item: unknown): boolean =>
  typeof item === 'object' && (ArrayBuffer.isView(item) || Number.isNaN(Number(item)));

/**
 * Refuses a list of chunks or records, each of which the originals would hash as one zero byte. A
 * list that starts with a number is taken for bytes, since people have stored digests of such keys.
 */
export function checkByteList<L extends ArrayLike<unknown>>(caller: string, list: L): L {
  for (let i = 0; i < list.length && typeof list[i] !== 'number'; i++) {
    if (!isNoByte(list[i])) continue;
    const advice = adviceFor(list) ?? 'Use Buffer.concat()';
    throw wrongType(`${caller}() takes a string or bytes`, list[i], advice);
  }
  return list;
}

/** Text, bytes, or a list of numbers taken modulo 256. */
export function dataOrList(caller: string, value: unknown): Data {
  const list = value as ArrayLike<number> | null;
  const isList =
    typeof list === 'object' &&
    !ArrayBuffer.isView(list) &&
    typeof list?.length === 'number' &&
    tagOf(list) !== 'String';
  return isList ? new Uint8Array(checkByteList(caller, list)) : checkData(caller, value);
}

/**
 * Feeds an update as the replaced packages do. They encode each update by itself, so a trailing
 * high surrogate becomes U+FFFD and does not wait for the next update.
 */
export function feedCompleteText(state: State, data: Data): void {
  feed(state, data, false);
  if (state.held === '') return;
  state.held = '';
  feed(state, '\ufffd', false);
}

export function toNumbers(digest: Uint8Array): number[] {
  const numbers: number[] = [];
  for (let i = 0; i < 16; i++) numbers.push(digest[i]);
  return numbers;
}
