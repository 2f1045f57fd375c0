// One row for each file.
import { element, formatSize, setText } from './dom.js';
import { bytesOfHex, matches, partsOf } from './expected.js';
import type { Item } from './item.js';
import type { Listing } from './lists.js';
import { type Goal, resultOf } from './queue.js';
import { STANDINGS, standingOf } from './standing.js';

const ROWS_IN_A_GROUP = 50;
const DRAW_MS = 6;

export interface View {
  readonly goal: Goal;
  readonly base64: boolean;
  readonly pasted: string;
  /** The digest in what was pasted. */
  readonly expected: string | undefined;
  readonly listing: Listing | undefined;
  /** Whether nothing matches the pasted digest. Otherwise the other files are simply others. */
  readonly showsMismatch: boolean;
}

/** A file, or a listed name that has none. */
type Subject = Item | { readonly path: string };

const toBase64 = (hex: string): string => btoa(String.fromCharCode(...bytesOfHex(hex)));

export function showBadge(badge: HTMLElement, text: string): void {
  setText(badge, text);
  badge.className = `badge ${{ '✓': 'match', '✕': 'mismatch' }[text[0]] ?? ''}`;
}

export function badgeForPasted(isMatch: boolean | undefined, { showsMismatch }: View): string {
  if (isMatch) return '✓ Match';
  return isMatch === false && showsMismatch ? '✕ Mismatch' : '';
}

function drawProgress(row: HTMLElement, item: Item, hasResult: boolean): void {
  const stoppedBy = item.error ?? (item.cancelled ? 'Cancelled' : '');
  const note = hasResult ? '' : stoppedBy;
  const speed = item.speed && !note ? ` · ${formatSize(item.speed)}/s` : '';
  const bar = element<HTMLProgressElement>('progress', row);
  bar.hidden = Boolean(hasResult || note);
  if (!bar.hidden) bar.value = item.hashed / (item.size || 1);
  row.classList.toggle('failed', item.error !== undefined);
  setText(element('.detail', row), formatSize(item.size) + speed);
  setText(element('.note', row), note);
}

/** A multipart ETag has no base64 form. */
const asShown = (digest: string, { base64 }: View): string =>
  base64 && partsOf(digest) === 0 ? toBase64(digest.padStart(32, '0')) : digest;

function drawDigests(row: HTMLElement, item: Item, result: string | undefined, view: View): void {
  setText(element('.digest', row), result ? asShown(result, view) : '');
  const other = view.goal.etag ? item.md5 : item.etags.get(undefined);
  const label = view.goal.etag ? 'MD5' : 'S3 ETag';
  setText(element('.other', row), result && other && other !== result ? `${label} ${other}` : '');
  const unmet = view.listing?.digests.get(item)?.find((digest) => matches(item, digest) === false);
  setText(element('.expected', row), unmet ? `Expected ${asShown(unmet, view)}` : '');
}

function drawRow(row: HTMLElement, item: Subject, view: View): void {
  if (!('file' in item)) {
    element('progress', row).hidden = true;
    showBadge(element('.badge', row), STANDINGS.missing);
    return;
  }
  const { goal, expected, listing } = view;
  const result = resultOf(item, goal);
  drawProgress(row, item, Boolean(result));
  drawDigests(row, item, result, view);
  const isMatch = expected === undefined ? undefined : matches(item, expected);
  const badge = listing ? STANDINGS[standingOf(item, listing)] : badgeForPasted(isMatch, view);
  showBadge(element('.badge', row), badge);
}

export class Rows {
  private readonly list = element('#rows');
  private readonly rows = new Map<Subject, HTMLElement>();
  private readonly stale = new Set<Subject>();

  mark(items: Subject[]): void {
    for (const item of items) this.stale.add(item);
  }

  clear(): void {
    this.rows.clear();
    this.stale.clear();
    this.list.replaceChildren();
  }

  /** Draws what fits in a frame, and returns whether more is left. */
  draw(view: View): boolean {
    const until = performance.now() + DRAW_MS;
    for (const item of this.stale) {
      if (performance.now() > until) break;
      drawRow(this.rows.get(item) ?? this.append(item), item, view);
      this.stale.delete(item);
    }
    return this.stale.size > 0;
  }

  private append(item: Subject): HTMLElement {
    if (this.rows.size % ROWS_IN_A_GROUP === 0) {
      this.list.append(Object.assign(document.createElement('div'), { className: 'group' }));
    }
    const template = element<HTMLTemplateElement>('#row').content;
    const row = element('.row', template).cloneNode(true) as HTMLElement;
    Object.assign(element('.name', row), { textContent: item.path, title: item.path });
    this.list.lastElementChild?.append(row);
    this.rows.set(item, row);
    return row;
  }
}
