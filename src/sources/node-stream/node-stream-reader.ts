// Follows a Node stream to its end, as its observer or as its sole reader.
import { checkData, type Data } from '../../core/input.js';
import { afterMicrotasks, nextTask } from '../../scheduler/next-task.js';
import { Notifier } from '../../scheduler/waiting.js';
import { type Chunk, ignore, type Reader } from '../reader.js';
import { type Adapter, hasEndListener, hasPuller, hasReceiver } from './libraries.js';
import { Observer } from './observer.js';
import { SoleReader } from './sole-reader.js';
import { afterCalls, beforeCalls, type Undo } from './wrap-method.js';

const GONE = 'its first chunks have gone to a pipe, listener or loop';
const CAME_LATE = 'another consumer came after its first chunks were gone';
const CUT_OFF = 'Premature close: the stream was cut off before its end.';
const TRUNCATED = "The upload was truncated at the server's size limit. Raise limits.fileSize.";

/**
 * How long a call waits for a close that has begun. A `destroy` may fail only after it has waited for
 * a child's exit code, and one that never calls back must not hold the call for ever.
 */
const MAX_CLOSE_MS = 2000;

const refusal = (cause: string): TypeError =>
  new TypeError(
    `md5Stream() cannot share this stream: ${cause}. ` +
      'Put md5Transform(hasher), from md5-turbo/node, into the pipeline instead.',
  );

const takenError = (): TypeError =>
  new TypeError(
    'md5Stream() has read this stream on, since its other consumer seemed to have stopped. ' +
      'To hash a stream while you consume it, use md5Transform(hasher) from md5-turbo/node.',
  );

const incomplete = (message: string): Error =>
  Object.assign(new Error(message), { code: 'ERR_STREAM_PREMATURE_CLOSE' });

const mayBeBetweenReads = (adapter: Adapter): boolean =>
  adapter.hasSilentIterator
    ? !adapter.hasWaiting() || adapter.wasRead() === true
    : hasEndListener(adapter);

/**
 * Checks a stream when the call begins, and throws if chunks have certainly been missed. Returns
 * true if a loop may have taken some already.
 */
function checkStart(adapter: Adapter): boolean {
  const { stream } = adapter;
  if (adapter.hasEnded() && !adapter.isEmpty?.()) throw refusal('it was already read to its end');
  const bypass = adapter.bypass?.();
  if (bypass) throw refusal(bypass);
  const wasRead = adapter.wasRead();
  if (wasRead === false) return false;
  // A loop adds one listener for each of these events, and a pipeline around it adds another.
  const isInPipeline = ['end', 'finish'].every((event) => stream.listeners(event).length > 1);
  if (hasReceiver(adapter) || (hasPuller(adapter) && isInPipeline)) throw refusal(GONE);
  return hasPuller(adapter) || (wasRead === true && mayBeBetweenReads(adapter));
}

export class NodeStreamReader implements Reader {
  private observer: Observer | undefined;
  private sole: SoleReader | undefined;
  private take: (chunk: Data) => void = ignore;
  private outcome: 'running' | 'ended' | 'failed' | 'refused' = 'running';
  private error: unknown;
  /** Whether a loop may have taken chunks before the call. If it reads again, the call fails. */
  private readonly mayHaveMissed: boolean;
  /**
   * Set while another consumer may come back. It is `idle` if that consumer stopped reading during
   * the call, and `unknown` if the stream may have had one before the call.
   */
  private predecessor: 'idle' | 'unknown' | undefined;
  /**
   * Whether a loop that started before the call may be between two reads, where it has no listener.
   * If other code then calls `read` without adding a listener first, it is taken for that loop.
   */
  private mayHideLoop = false;
  /** True from the stream's end until it has closed. */
  private isClosing = false;
  private closeTimer: ReturnType<typeof setTimeout> | undefined;
  private readonly changed = new Notifier();
  private readonly undos: Undo[];
  private readonly listeners: Record<string, (value?: unknown) => void> = {
    newListener: (event) => {
      if (event === 'data' || event === 'readable') this.onNewConsumer();
    },
    removeListener: () => this.onChange(),
    error: (error) => this.fail(error),
    end: () => this.onEnd(),
    close: () => this.onClose(),
  };

  constructor(private readonly adapter: Adapter) {
    const { stream } = adapter;
    const isDead = !adapter.hasEnded() && Boolean(adapter.error?.() || stream.destroyed);
    this.mayHaveMissed = !isDead && checkStart(adapter);
    const hasConsumer = this.mayHaveMissed || hasReceiver(adapter) || hasPuller(adapter);
    if (!hasConsumer && adapter.wasRead() !== false) {
      this.predecessor = 'unknown';
      this.mayHideLoop = mayBeBetweenReads(adapter);
    }
    this.observe(hasConsumer);
    for (const event in this.listeners) stream.on(event, this.listeners[event]);
    this.undos = [
      adapter.tap((chunk) => this.onChunk(chunk)),
      // `emit` is wrapped, since a `readable` listener would stop the flow to other consumers.
      afterCalls(stream, 'emit', () => this.onChange()),
      // These methods are wrapped, since not every library emits an event when they are called.
      beforeCalls(stream, 'read', (size) => this.onRead(size)),
      beforeCalls(stream, Symbol.asyncIterator, () => this.onNewConsumer()),
      beforeCalls(stream, 'unshift', (chunk) => this.onUnshift(chunk)),
      beforeCalls(stream, 'destroy', (cause) => this.onDestroy(cause)),
      afterCalls(stream, 'unpipe', () => this.onChange()),
      afterCalls(stream, 'end', () => this.onChange()),
    ];
    if (isDead) this.onClose();
    if (this.mayHaveMissed) adapter.nudge?.();
  }

  read(): Chunk | Promise<Chunk> {
    this.lookForHiddenPipe();
    const chunk = this.hasFailed() ? null : (this.sole?.pull() ?? null);
    if (this.predecessor === 'idle' && this.sole?.hasTaken) this.guardPredecessor();
    if (chunk !== null) return checkData('md5Stream', chunk);
    if (this.outcome === 'ended') return undefined;
    if (this.hasFailed()) throw this.error;
    // After a wait this gives an empty chunk, and the caller reads again. A real chunk that was
    // passed through this promise could be overtaken by a later one that `onChunk` pushes.
    return this.changed.wait().then(() => '');
  }

  watch(take: (chunk: Data) => void): void {
    this.take = take;
  }

  close(): void {
    const { adapter, outcome, sole } = this;
    const isLeftAsFound = outcome === 'ended' || outcome === 'refused';
    const mayFailLater = !isLeftAsFound || this.isClosing;
    const isOurs = sole !== undefined || !(hasReceiver(adapter) || hasPuller(adapter));
    this.finish('failed');
    for (const undo of this.undos.reverse()) undo();
    for (const event in this.listeners) {
      // The `error` listener stays if an error may still come, since an unhandled one would end the
      // process.
      const isNeeded = event === 'error' && mayFailLater;
      if (!isNeeded) adapter.stream.removeListener(event, this.listeners[event]);
    }
    if (isOurs && !isLeftAsFound) adapter.stream.destroy?.();
  }

  private hasFailed(): boolean {
    return this.outcome === 'failed' || this.outcome === 'refused';
  }

  private observe(hasConsumer: boolean): void {
    const takeOver = (isGuess: boolean): void => {
      if (isGuess) this.predecessor = 'idle';
      this.observer = undefined;
      this.sole = new SoleReader(this.adapter);
      this.changed.notify();
    };
    this.observer = new Observer(this.adapter, takeOver, hasConsumer);
  }

  /**
   * The call has begun to read a stream whose consumer seemed to have left. This makes that
   * consumer fail if it ever comes back, so that it cannot miss chunks in silence.
   */
  private guardPredecessor(): void {
    this.predecessor = undefined;
    beforeCalls(this.adapter.stream, 'read', (size) => {
      if (!this.isOthersRead(size)) return;
      this.refuse(CAME_LATE);
      throw takenError();
    });
    this.adapter.failIterator?.(takenError(), this.listeners.error);
  }

  /** Refuses to share the stream. This works after its end too, until the call has settled. */
  private refuse(cause: string): void {
    if (!this.hasFailed()) this.finish('refused', refusal(cause));
  }

  private fail(error: unknown): void {
    if (this.outcome === 'running') this.finish('failed', error);
  }

  private finish(outcome: 'ended' | 'failed' | 'refused', error?: unknown): void {
    this.outcome = outcome;
    this.error = error;
    clearTimeout(this.closeTimer);
    this.observer?.stop();
    this.sole?.stop();
    this.changed.notify();
  }

  private onChunk(chunk: unknown): void {
    this.lookForHiddenPipe();
    // `pull` would take an undefined chunk for no chunk, so it is refused below.
    if (chunk !== undefined && this.sole?.claims(chunk)) return;
    if (this.observer) this.onConsumer(false);
    try {
      if (this.outcome === 'running') this.take(checkData('md5Stream', chunk));
    } catch (error) {
      this.fail(error);
    }
  }

  private isOthersRead(size: unknown): boolean {
    return size !== 0 && !this.sole?.isActing && !this.adapter.readsItself?.();
  }

  private onRead(size: unknown): void {
    if (!this.isOthersRead(size)) return;
    const hasLostBytes = this.predecessor && this.sole?.hasTaken && !this.hasFailed();
    this.onConsumer(true);
    if (hasLostBytes) throw takenError();
    if (this.mayHideLoop) this.refuse(GONE);
  }

  private onNewConsumer(): void {
    if (this.sole?.isActing) return;
    this.mayHideLoop = false;
    this.onConsumer(false);
  }

  /**
   * Handles a sign of another consumer. If the call has taken no chunk yet, it hands the stream
   * over untouched and only observes. Otherwise it fails.
   */
  private onConsumer(isRead: boolean): void {
    const { sole } = this;
    this.predecessor = undefined;
    if (sole?.hasTaken || this.mayHaveMissed) {
      this.refuse(sole?.hasTaken ? CAME_LATE : GONE);
    } else if (sole && this.outcome === 'running') {
      this.sole = undefined;
      sole.stop();
      this.observe(true);
    }
    this.observer?.onConsumer(isRead);
  }

  private lookForHiddenPipe(): void {
    if (this.sole && this.adapter.hasHiddenPipe?.()) this.onConsumer(false);
  }

  /** minipass-pipeline has an `unshift` that takes a stream, and puts nothing back. */
  private onUnshift(chunk: unknown): void {
    const isChunk = typeof chunk === 'string' || ArrayBuffer.isView(chunk);
    if (isChunk && this.observer) this.refuse('its consumer puts chunks back');
  }

  private onEnd(): void {
    const { adapter, sole } = this;
    if (this.outcome !== 'running') return;
    if (adapter.wasCut?.()) this.onClose();
    else if (adapter.stream.truncated === true) this.fail(incomplete(TRUNCATED));
    // A loop that took all the data before the call gives no sign of itself. The call would then
    // return the digest of nothing.
    else if (this.mayHaveMissed && !sole?.hasTaken) this.refuse(GONE);
    else if (sole && adapter.closesAfterEnd?.()) this.awaitClose();
    else this.finish('ended');
    sole?.stop();
    if (this.mayHideLoop && !this.hasFailed()) this.guardPredecessor();
  }

  /** A `for await` loop fails if closing does, so the call waits for that too. */
  private awaitClose(): void {
    const { stream } = this.adapter;
    this.isClosing = true;
    afterMicrotasks(() => {
      if (this.outcome !== 'running') return;
      // yauzl 2 replaces `destroy` on a stored entry, which then never begins to close. The call
      // does not wait for such a stream.
      if (!stream.destroyed && !stream.destroying) this.onClose();
      else this.closeTimer = setTimeout(() => this.finish('ended'), MAX_CLOSE_MS);
    });
  }

  private onDestroy(cause: unknown): void {
    if (cause) this.fail(cause);
    else if (this.outcome === 'running' && !this.isClosing) nextTask(() => this.onClose());
  }

  private onClose(): void {
    if (this.outcome !== 'running') return;
    if (this.isClosing) this.finish('ended');
    else this.fail(this.adapter.error?.() || incomplete(CUT_OFF));
    this.isClosing = false;
  }

  private onChange(): void {
    const bypass = this.outcome === 'running' && this.adapter.bypass?.();
    if (bypass) this.refuse(bypass);
    this.lookForHiddenPipe();
    this.observer?.onChange();
    if (this.sole) this.changed.notify();
  }
}
