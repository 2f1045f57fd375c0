// The ways in which people read a File by hand.
import { MIB } from './samples.js';

export type Loop = (file: Blob, use: (bytes: Uint8Array<ArrayBuffer>) => void) => Promise<void>;

/** With one in flight, this is what most manuals show. */
export function bySlices(size: number, inFlight: number): Loop {
  return async (file, use) => {
    const ahead: Promise<ArrayBuffer>[] = [];
    for (let at = 0; at < file.size || ahead.length > 0; at += size) {
      if (at < file.size) ahead.push(file.slice(at, at + size).arrayBuffer());
      if (ahead.length < inFlight && at < file.size) continue;
      use(new Uint8Array((await ahead.shift()) as ArrayBuffer));
    }
  };
}

/** Chromium collects a reader that only its own pending read refers to, which then never ends. */
const inUse = new Set<unknown>();

const byOneBuffer: Loop = async (file, use) => {
  const reader = file.stream().getReader({ mode: 'byob' });
  inUse.add(reader);
  for (let buffer = new ArrayBuffer(MIB); ; ) {
    const { done, value } = await reader.read(new Uint8Array(buffer));
    if (done) return void inUse.delete(reader);
    use(value);
    buffer = value.buffer;
  }
};

const isWebKit = /AppleWebKit(?!.*Chrome)/.test(navigator.userAgent);

export const usualLoop: Loop = bySlices(4 * MIB, 1);
/** The fastest that is known for this browser. */
export const bestLoop: Loop = isWebKit ? bySlices(MIB, 4) : byOneBuffer;
