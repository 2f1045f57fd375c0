// The fastest way that a runtime has of reading a Blob's stream.
import type { Data } from '../core/input.js';
import { ignore } from './reader.js';
import { webStreamReader } from './stream-reader.js';

const BUFFER_SIZE = 2 ** 19;

/** Chromium collects a BYOB reader that only its own pending read refers to, which then never ends. */
const inUse = new Set<ReadableStreamBYOBReader>();

export interface BlobStream {
  /** Text stands for the end. */
  read(): Data | Promise<Data>;
  close(): void;
  /** The rest, through the default reader: one more BYOB read would take the last chunk's buffer. */
  rest?(): BlobStream;
}

/**
 * One buffer for every read: fresh memory for each chunk costs browsers more than the hash does.
 * They read ahead by themselves, so a second buffer gains nothing.
 */
function intoOwnBuffer(stream: ReadableStream<Uint8Array>): BlobStream {
  const reader = stream.getReader({ mode: 'byob' });
  let buffer = new ArrayBuffer(BUFFER_SIZE);
  inUse.add(reader);
  // A source may close without answering a waiting read. This makes that read fail.
  reader.closed.then(() => reader.releaseLock()).catch(ignore);
  return {
    async read() {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return '';
      buffer = value.buffer;
      return value;
    },
    close() {
      inUse.delete(reader);
      reader.cancel().catch(ignore);
    },
    rest() {
      inUse.delete(reader);
      reader.releaseLock();
      return webStreamReader(stream);
    },
  };
}

export function openBlobStream(stream: ReadableStream<Uint8Array>): BlobStream {
  try {
    return intoOwnBuffer(stream);
  } catch {
    return webStreamReader(stream);
  }
}
