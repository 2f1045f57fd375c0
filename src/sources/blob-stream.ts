// The fastest way that a runtime has of reading a Blob's stream.
import { globals } from '../core/globals.js';
import { ignore } from './reader.js';

const BUFFER_SIZE = 2 ** 19;

/** Chromium collects a BYOB reader that only its own pending read refers to, which then never ends. */
const inUse = /* @__PURE__ */ new Set<ReadableStreamBYOBReader>();

export interface BlobStream {
  /** Undefined at the end. */
  read(): Promise<Uint8Array | undefined>;
  /** Whether bytes follow. One more `read` would take the last chunk's buffer away. */
  hasMore(): Promise<boolean>;
  close(): void;
}

export function isWebKit(): boolean {
  const agent = globals().navigator?.userAgent ?? '';
  return agent.includes('AppleWebKit') && !agent.includes('Chrome/');
}

/**
 * One buffer for every read: fresh memory for each chunk costs browsers more than the hash does.
 * They read ahead by themselves, so a second buffer gains nothing. Throws where that is refused.
 */
export function openBlobStream(stream: ReadableStream<Uint8Array>): BlobStream {
  let reader: ReadableStreamBYOBReader;
  try {
    reader = stream.getReader({ mode: 'byob' });
  } catch (error) {
    stream.cancel().catch(ignore);
    throw error;
  }
  let buffer = new ArrayBuffer(BUFFER_SIZE);
  inUse.add(reader);
  // A source may close without answering a waiting read. This makes that read fail.
  reader.closed.then(() => reader.releaseLock()).catch(ignore);
  return {
    async read() {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return undefined;
      buffer = value.buffer;
      return value;
    },
    close() {
      inUse.delete(reader);
      reader.cancel().catch(ignore);
    },
    async hasMore() {
      inUse.delete(reader);
      reader.releaseLock();
      const rest = stream.getReader();
      const { value } = await rest.read();
      rest.cancel().catch(ignore);
      return Boolean(value?.length);
    },
  };
}
