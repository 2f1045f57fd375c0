// What can be known of a stream of each library, and where its chunks can be seen first.
// A `data` listener would not do: it starts the flow, and two libraries serve their pipes before it.
import { ignore } from '../reader.js';
import type { Undo } from './watch-calls.js';
import { watchCalls } from './watch-calls.js';

type Listener = (...values: never[]) => void;

export interface NodeStream {
  readonly destroyed?: boolean;
  on(event: string, listener: Listener): unknown;
  removeListener(event: string, listener: Listener): unknown;
  listeners(event: string): unknown[];
  emit(event: string): unknown;
  read(size?: number): unknown;
  destroy?(): unknown;
}

export interface Library {
  readonly stream: NodeStream;
  /** Whether chunks have left it. Undefined where that cannot be known. */
  wasRead(): boolean | undefined;
  /** Whether something could be in the middle of reading it, with no listener to show for that. */
  mayHideReader?(): boolean;
  /** Makes a loop that waits for a chunk try a read, where that does it no harm. */
  nudge?(): void;
  hasEnded(): boolean;
  /** Whether it is known to hold no bytes at all. */
  isEmpty?(): boolean;
  /** Whether its end, now that it has come, is that of a transfer which broke off. */
  wasCut?(): boolean;
  /** Whether a `close` event may come before the end and mean nothing. */
  readonly closesEarly?: boolean;
  error(): unknown;
  /** Whether a chunk or the end waits to be read. */
  hasWaiting(): boolean;
  /** Whether it has a pipe that does not show as a `data` listener. */
  hasHiddenPipe?(): boolean;
  /** Whether the library itself is calling `read`. */
  readsItself?(): boolean;
  /** Whether bytes are leaving it in a way that `tap` cannot see. */
  isBypassed?(): boolean;
  /** Shows `see` each chunk as it leaves, ahead of every consumer. */
  tap(see: (chunk: unknown) => void): Undo;
  /** Readies it for a sole reader. */
  prepare?(): Undo;
  /** A quicker way than a plain `read`. */
  readChunk?(): unknown;
  /** Tells its writer that a reader has found it empty, if `read` does not. */
  askWriter?(): void;
}

const tapDataEvents = (stream: NodeStream, see: (chunk: unknown) => void): Undo =>
  watchCalls(stream, 'emit', (event, chunk) => event === 'data' && see(chunk));

type Chunks = readonly { readonly length: number }[];

/** `read` joins all waiting chunks in a new buffer, which pays only for smaller ones than this. */
const WORTH_JOINING = 2 ** 14;

/** Of Node, or of readable-stream 2 to 4. */
interface CoreStream extends NodeStream {
  readonly readableDidRead?: boolean;
  readonly aborted?: boolean;
  /** On an HTTP/2 stream, and on the one behind a request of the compatibility API. */
  readonly rstCode?: number;
  readonly stream?: { readonly rstCode?: number };
  readonly _transformState?: { readonly writeencoding: unknown };
  readonly _readableState: {
    highWaterMark: number;
    readonly objectMode: boolean;
    readonly length: number;
    /** A linked list before Node 21, and an array since. */
    readonly buffer: Chunks & { readonly head?: { readonly data: Chunks[number] } | null };
    readonly bufferIndex?: number;
    readonly flowing: boolean | null;
    readonly resumeScheduled?: boolean;
    readonly sync: boolean;
    readonly ended: boolean;
    readonly endEmitted: boolean;
    readonly errored?: unknown;
  };
}

function core(stream: CoreStream): Library {
  const state = stream._readableState;
  // Before version 4, readable-stream does not note a read. These show that none can have happened.
  const isUntouched = (): boolean =>
    stream._transformState?.writeencoding === null ||
    Boolean(state.flowing && state.resumeScheduled && (state.length > 0 || state.sync));
  return {
    stream,
    wasRead: () => stream.readableDidRead ?? (isUntouched() ? false : undefined),
    hasEnded: () => state.endEmitted,
    wasCut: () =>
      stream.aborted === true ||
      Boolean(stream.rstCode ?? stream.stream?.rstCode) ||
      // Version 2 ends a stream that is destroyed.
      (stream.destroyed === true && !('readableFlowing' in stream)),
    nudge: () => stream.emit('readable'),
    error: () => state.errored,
    hasWaiting: () => state.length > 0 || state.ended,
    readsItself: () => state.flowing === true,
    // undici's `text()` and its kin resume the stream, and then take the bytes before they enter it.
    isBypassed: () =>
      'bodyUsed' in stream && state.flowing === true && stream.listeners('data').length === 0,
    tap(see) {
      const undo = tapDataEvents(stream, see);
      // An HTTP server drops the body of a request that nobody has asked for when the answer is sent.
      if (!state.objectMode) stream.read(0);
      return undo;
    },
    readChunk() {
      const { buffer, bufferIndex = 0, objectMode, highWaterMark } = state;
      const size = objectMode ? 0 : ((buffer.head?.data ?? buffer[bufferIndex])?.length ?? 0);
      const chunk = stream.read(size < WORTH_JOINING ? undefined : size);
      // Asking for a size raises it.
      state.highWaterMark = highWaterMark;
      return chunk;
    },
    prepare() {
      // No reading ahead: the generator of `Readable.from` may refill the buffer that it has yielded.
      const { objectMode, highWaterMark } = state;
      if (objectMode) state.highWaterMark = 0;
      return () => {
        if (objectMode) state.highWaterMark = highWaterMark;
      };
    },
  };
}

/** Of streamx, as tar-stream's entries are. */
interface StreamxStream extends NodeStream {
  readonly _duplexState: number;
  readonly _readableState: {
    readonly buffered: number;
    readonly ending?: boolean;
    readonly ended: boolean;
    readonly error: unknown;
    readonly pipeTo: unknown;
  };
}

/** Set until a consumer first asks for data. */
const STREAMX_UNOPENED = 1;

function streamx(stream: StreamxStream): Library {
  const state = stream._readableState;
  return {
    stream,
    wasRead: () => (stream._duplexState & STREAMX_UNOPENED ? false : undefined),
    hasEnded: () => state.ended,
    error: () => state.error,
    hasWaiting: () => state.buffered > 0 || state.ending === true,
    hasHiddenPipe: () => state.pipeTo !== null,
    tap(see) {
      // It emits `readable` only once there has been a listener.
      stream.on('readable', ignore);
      stream.removeListener('readable', ignore);
      return watchCalls(state, 'shift', ignore, see);
    },
  };
}

/** Of minipass. `size` and `remain` are those of an entry of tar. */
interface MinipassStream extends NodeStream {
  readonly emittedEnd: boolean;
  readonly bufferLength: number;
  readonly writable: boolean;
  readonly pipes: unknown[];
  readonly size?: number;
  readonly remain?: number;
}

function minipass(stream: MinipassStream): Library {
  const pipesKey = Object.getOwnPropertySymbols(stream).find(
    (key) => String(key) === 'Symbol(pipes)',
  );
  const pipes = (): unknown[] => (pipesKey ? Reflect.get(stream, pipesKey) : stream.pipes);
  const wasRead = (): boolean | undefined => {
    const { size, remain, bufferLength } = stream;
    return size === undefined || remain === undefined ? undefined : size - remain > bufferLength;
  };
  return {
    stream,
    wasRead,
    // Its iterator has no listener between two steps.
    mayHideReader: () => wasRead() === true,
    hasEnded: () => stream.emittedEnd,
    isEmpty: () => stream.size === 0 && stream.remain === 0,
    wasCut: () => wasRead() !== undefined && stream.remain !== 0,
    closesEarly: true,
    // A late listener is told of it.
    error() {
      let error: unknown;
      const hear = (heard: unknown): void => {
        error = heard;
      };
      stream.on('error', hear);
      stream.removeListener('error', hear);
      return error;
    },
    hasWaiting: () => stream.bufferLength > 0 || !stream.writable,
    hasHiddenPipe: () => pipes().length > 0,
    tap: (see) => tapDataEvents(stream, see),
    askWriter: () => stream.emit('drain'),
  };
}

/** Undefined for what is no stream of these libraries. */
export function libraryOf(source: object): Library | undefined {
  if ('emittedEnd' in source) return minipass(source as MinipassStream);
  if (!(source as Partial<CoreStream>)._readableState) return undefined;
  return '_duplexState' in source ? streamx(source as StreamxStream) : core(source as CoreStream);
}

/** Whether chunks are sent to a pipe or listener, which pauses the stream when it has had enough. */
export const hasReceiver = ({ stream, hasHiddenPipe }: Library): boolean =>
  stream.listeners('data').length > 0 || hasHiddenPipe?.() === true;

/** Whether something waits to be told when it can read, as an iterator does. */
export const hasPuller = ({ stream }: Library): boolean => stream.listeners('readable').length > 0;
