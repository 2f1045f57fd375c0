// Follows a Node stream to its end, as its observer or as its sole reader.
import type { Data } from '../../core/input.js';
import { checkData } from '../../core/input.js';
import { nextTask } from '../../scheduler/next-task.js';
import { Bell } from '../bell.js';
import type { Chunk, Reader } from '../reader.js';
import { ignore } from '../reader.js';
import type { Library } from './libraries.js';
import { hasPuller, hasReceiver } from './libraries.js';
import { GONE, Observer } from './observer.js';
import type { Cast, Role } from './role.js';
import { SoleReader } from './sole-reader.js';
import type { Undo } from './watch-calls.js';
import { watchCalls } from './watch-calls.js';

const BYPASSED = 'its body is being read by text(), json() or the like';
/** An emitter skips the first two if nobody listens, and the third would end the process. */
const HEARD_EVENTS = ['newListener', 'removeListener', 'error'];

const refusal = (cause: string): TypeError =>
  new TypeError(
    `md5Stream() cannot share this stream: ${cause}. ` +
      'Put md5Transform(hasher), from md5-turbo/node, into the pipeline instead.',
  );

function prematureClose(): Error {
  const error = new Error('Premature close: the stream was cut off before its end.');
  return Object.assign(error, { code: 'ERR_STREAM_PREMATURE_CLOSE' });
}

/** Throws where chunks are sure to have been missed. Returns whether they may have been. */
function checkStart(library: Library): boolean {
  const { stream } = library;
  if (library.hasEnded() && !library.isEmpty?.()) throw refusal('it was already read to its end');
  if (library.isBypassed?.()) throw refusal(BYPASSED);
  if (library.wasRead() === false) return false;
  // A loop waits for the end, and a pipeline around that loop does so again.
  const isInPipeline = ['end', 'finish'].every((event) => stream.listeners(event).length > 1);
  if (hasReceiver(library) || (hasPuller(library) && isInPipeline)) throw refusal(GONE);
  return hasPuller(library) || library.mayHideReader?.() === true;
}

export class NodeStreamReader implements Reader, Cast {
  private role: Role;
  private take: (chunk: Data) => void = ignore;
  private outcome: 'running' | 'ended' | 'failed' | 'refused' = 'running';
  private error: unknown;
  private readonly mayHaveMissed: boolean;
  private readonly bell = new Bell();
  private readonly undos: Undo[];

  constructor(readonly library: Library) {
    const { stream } = library;
    const error = library.error();
    const isDead = !library.hasEnded() && Boolean(error || stream.destroyed);
    this.mayHaveMissed = !isDead && checkStart(library);
    const observer = new Observer(this, this.mayHaveMissed);
    this.role = observer;
    if (isDead) this.fail(error || prematureClose());
    else if (library.hasEnded()) this.outcome = 'ended';
    const onChange = (): void => this.onChange();
    this.undos = [
      library.tap((chunk) => this.onChunk(chunk)),
      watchCalls(stream, 'emit', (event, value) => this.onEvent(event, value), onChange),
      watchCalls(stream, 'read', (size) => this.onRead(size)),
      watchCalls(stream, 'unshift', () => this.refuse('its consumer puts chunks back')),
      // Some libraries do these without an event.
      watchCalls(stream, 'destroy', (cause) => this.onDestroy(cause)),
      watchCalls(stream, 'unpipe', ignore, onChange),
      watchCalls(stream, 'end', ignore, onChange),
    ];
    for (const event of HEARD_EVENTS) stream.on(event, ignore);
    observer.start();
  }

  read(): Chunk | Promise<Chunk> {
    const chunk = this.outcome === 'running' ? this.role.pull() : null;
    if (chunk !== null) return checkData('md5Stream', chunk);
    if (this.outcome === 'ended') return undefined;
    if (this.outcome !== 'running') throw this.error;
    // An empty chunk: a real one must not be under way here while a later one comes unasked.
    return this.bell.rung().then(() => '');
  }

  watch(take: (chunk: Data) => void): void {
    this.take = take;
  }

  close(): void {
    const { library, outcome } = this;
    const isLeftAsFound = outcome === 'ended' || outcome === 'refused';
    const isOurs = this.role instanceof SoleReader || !(hasReceiver(library) || hasPuller(library));
    this.role.stop();
    for (const undo of this.undos.reverse()) undo();
    for (const event of HEARD_EVENTS) {
      if (isLeftAsFound || event !== 'error') library.stream.removeListener(event, ignore);
    }
    if (isOurs && !isLeftAsFound) library.stream.destroy?.();
  }

  takeOver(): void {
    this.become(new SoleReader(this));
  }

  stepDown(): void {
    const observer = new Observer(this, this.mayHaveMissed);
    this.become(observer);
    observer.onConsumer(false);
  }

  /** Also after the end, as long as the call has not settled. */
  refuse(cause: string): void {
    if (this.outcome === 'failed' || this.outcome === 'refused') return;
    this.finish('refused', refusal(cause));
  }

  private become(role: Role): void {
    this.role.stop();
    this.role = role;
    this.bell.ring();
  }

  private fail(error: unknown): void {
    if (this.outcome === 'running') this.finish('failed', error);
  }

  private finish(outcome: 'ended' | 'failed' | 'refused', error?: unknown): void {
    this.outcome = outcome;
    this.error = error;
    this.role.stop();
    this.bell.ring();
  }

  private onChunk(chunk: unknown): void {
    if (this.role.isReading) return;
    this.role.onChunk();
    try {
      if (this.outcome === 'running') this.take(checkData('md5Stream', chunk));
    } catch (error) {
      this.fail(error);
    }
  }

  private onRead(size: unknown): void {
    const isOthers = size !== 0 && !this.role.isReading && !this.library.readsItself?.();
    if (isOthers) this.role.onConsumer(true);
  }

  private onEvent(event: unknown, value: unknown): void {
    if (event === 'newListener') {
      if (value === 'data' || value === 'readable') this.role.onConsumer(false);
    } else if (event === 'error') {
      this.fail(value);
    } else if (event === 'close') {
      if (!this.library.closesEarly) this.onClose();
    } else if (event === 'end' && this.outcome === 'running') {
      if (this.library.wasCut?.()) this.onClose();
      else this.finish('ended');
    }
  }

  private onDestroy(cause: unknown): void {
    if (cause) this.fail(cause);
    else if (this.outcome === 'running') nextTask(() => this.onClose());
  }

  private onClose(): void {
    if (this.outcome === 'running') this.fail(this.library.error() || prematureClose());
  }

  private onChange(): void {
    if (this.outcome === 'running' && this.library.isBypassed?.()) this.refuse(BYPASSED);
    this.role.onChange();
    if (this.role instanceof SoleReader) this.bell.ring();
  }
}
