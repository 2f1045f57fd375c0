// The files, and the work on them. Nothing here touches the page.
import { md5Blobs, md5Parts } from 'md5-turbo/worker';

import { matches, partsOf } from './expected.js';
import { causeOf, type Item, newItem, stopReasonOf } from './item.js';
import { findPartSize } from './part-size.js';

/** Smaller files go in one batch. No part size on offer is below it, so their ETag is their MD5. */
const BATCH_BELOW = 5 * 2 ** 20;

const ADD_MS = 10;

export interface Goal {
  readonly etag: boolean;
  readonly partSize?: number | undefined;
}

export function resultOf(item: Item, goal: Goal): string | undefined {
  return goal.etag && item.size >= BATCH_BELOW ? item.etags.get(goal.partSize) : item.md5;
}

/** Less than this takes no time that a page could measure. */
const MIN_TIMED = 2 ** 20;

/** In bytes a second. 0 for too little to time. */
const speedOf = (bytes: number, since: number): number =>
  bytes < MIN_TIMED ? 0 : (1000 * bytes) / Math.max(performance.now() - since, 1);

/** The file or folder that was picked itself. */
const topOf = (path: string): string => path.split('/')[0];

export class Queue {
  items: Item[] = [];
  private lastPick = new Set<File>();
  goal: Goal = { etag: false };
  /** Of all files together, in bytes a second. */
  speed = 0;
  /** The digests that a file is to be compared with. */
  private expectedOf: (item: Item) => string[] = () => [];
  private unmeasured: [File, string][] = [];
  private replacedPaths = new Set<string>();
  /** The files that are being read. */
  private current: Item[] = [];
  private run: AbortController | undefined;

  constructor(
    private readonly onChange: (items: Item[]) => void,
    private readonly onAdded: () => void,
  ) {}

  get busy(): boolean {
    return this.run !== undefined || this.isMeasuring;
  }

  /** Whether some picked files are not among `items` yet. */
  get isMeasuring(): boolean {
    return this.unmeasured.length > 0;
  }

  /** The files that were picked last. */
  get latest(): Item[] {
    return this.items.filter(({ file }) => this.lastPick.has(file));
  }

  /** A file or a folder takes the place of an earlier one of its name, with all that was in it. */
  add(files: [File, string][]): void {
    const tops = new Set(files.map(([, path]) => topOf(path)));
    const stays = (path: string): boolean => !tops.has(topOf(path));
    this.replacedPaths = new Set(this.items.map(({ path }) => path).filter((path) => !stays(path)));
    this.items = this.items.filter(({ path }) => stays(path));
    this.unmeasured = this.unmeasured.filter(([, path]) => stays(path)).concat(files);
    this.lastPick = new Set(files.map(([file]) => file));
    if (!this.current.every(({ path }) => stays(path))) this.restart();
    this.measure();
  }

  isWaiting(item: Item): boolean {
    return (
      !stopReasonOf(item) && (!resultOf(item, this.goal) || this.unanswered(item) !== undefined)
    );
  }

  cancelOne(item: Item): void {
    item.cancelled = true;
    if (this.current.includes(item)) this.restart();
    this.onChange([item]);
  }

  aim(goal: Goal): void {
    if (goal.etag !== this.goal.etag || goal.partSize !== this.goal.partSize) {
      this.goal = goal;
      this.restart();
    }
    this.onChange(this.items);
  }

  expect(expectedOf: (item: Item) => string[]): void {
    this.expectedOf = expectedOf;
    if (!this.run) void this.work();
    this.onChange(this.items);
  }

  cancel(): void {
    // Files that have no row yet get one, so that none vanishes without a word.
    for (const [file, path] of this.unmeasured.splice(0)) this.items.push(newItem(file, path));
    for (const item of this.waiting()) item.cancelled = true;
    this.restart();
    this.onChange(this.items);
  }

  clear(): void {
    this.items = [];
    this.unmeasured = [];
    this.restart();
    this.onChange([]);
  }

  /** Chromium asks the disk for each file's size while the page waits, so a few go at a time. */
  private measure(): void {
    const until = performance.now() + ADD_MS;
    const added: Item[] = [];
    while (this.unmeasured.length > 0 && performance.now() < until) {
      const [file, path] = this.unmeasured.shift() as [File, string];
      added.push({ ...newItem(file, path), isReplacement: this.replacedPaths.has(path) });
    }
    this.items.push(...added);
    if (this.unmeasured.length > 0) setTimeout(() => this.measure());
    else this.onAdded();
    if (this.unmeasured.length === 0 && !this.run) void this.work();
    this.onChange(added);
  }

  private unanswered(item: Item): string | undefined {
    return this.expectedOf(item).find((digest) => matches(item, digest) === undefined);
  }

  private waiting(): Item[] {
    return this.items.filter((item) => this.isWaiting(item));
  }

  private restart(): void {
    this.run?.abort();
    for (const item of this.waiting()) item.hashed = 0;
    void this.work();
  }

  private async work(): Promise<void> {
    this.run = new AbortController();
    const { signal } = this.run;
    const start = performance.now();
    let bytes = 0;
    const advance = (item: Item, hashed: number, since: number, moved: number): void => {
      bytes += hashed - item.hashed;
      this.speed = speedOf(bytes, start);
      Object.assign(item, { hashed, speed: item.size < MIN_TIMED ? 0 : speedOf(moved, since) });
      this.onChange([item]);
    };
    try {
      for (let waiting = this.waiting(); waiting.length > 0; waiting = this.waiting()) {
        const small = waiting.filter(({ size, md5 }) => size < BATCH_BELOW && !md5);
        this.current = small.length > 0 ? small : [waiting[0]];
        await (small.length > 0
          ? this.hashBatch(small, signal, advance)
          : this.hashOne(waiting[0], signal, advance));
        if (signal.aborted) return;
      }
    } catch (error) {
      if (signal.aborted) return;
      for (const item of this.waiting()) item.error = causeOf(error);
    }
    this.run = undefined;
    this.current = [];
    this.onChange(this.items);
  }

  /** Files in a batch are hashed side by side, so each shows the speed of the batch. */
  private async hashBatch(items: Item[], signal: AbortSignal, advance: Advance): Promise<void> {
    const since = performance.now();
    let moved = 0;
    let next = 0;
    for await (const { digest, error } of md5Blobs(
      items.map(({ file }) => file),
      { signal },
    )) {
      const item = Object.assign(items[next++], { md5: digest, error: error && causeOf(error) });
      moved += item.size;
      advance(item, item.size, since, moved);
    }
  }

  private async hashOne(item: Item, signal: AbortSignal, advance: Advance): Promise<void> {
    const { partSize } = this.goal;
    const since = performance.now();
    const onProgress = ({ bytes }: { bytes: number }): void => advance(item, bytes, since, bytes);
    const options = { signal, onProgress };
    const digest = this.unanswered(item);
    item.hashed = 0;
    try {
      if (digest && partsOf(digest) > 1) {
        item.searched.set(digest, await findPartSize(item.file, digest, options));
      } else {
        // Both from one read, so that the other view is ready too.
        const result = await md5Parts(item.file, { partSize, whole: true, ...options });
        item.md5 = result.digest;
        item.etags.set(partSize, result.etag);
      }
    } catch (error) {
      if (!signal.aborted) item.error = causeOf(error);
    }
    this.onChange([item]);
  }
}

type Advance = (item: Item, hashed: number, since: number, moved: number) => void;
