// One row for each file.
import type { Check } from './check.js';
import { element, formatSize, setText } from './dom.js';
import {
  bytesOfHex,
  matches,
  matchesPasted,
  matchingPartsOf,
  type Pasted,
  partsOf,
} from './expected.js';
import { type Item, stopReasonOf } from './item.js';
import { type Goal, type Queue, resultOf } from './queue.js';
import { type Absent, groupByStanding, STANDINGS, standingOf } from './standing.js';

const ROWS_IN_A_GROUP = 50;
const DRAW_MS = 6;

export interface View extends Check {
  readonly goal: Goal;
  readonly base64: boolean;
  readonly pasted: Pasted;
  /** Whether the files or their lists are still being found, so that there is no verdict yet. */
  readonly isPreparing: boolean;
  /** Whether nothing matches the pasted digest. Otherwise the other files are simply others. */
  readonly showsMismatch: boolean;
}

/** A file, or a listed name that has none. */
type Subject = Item | Absent;

/** The last pick comes first, with its failures at the top. Files that were picked earlier follow. */
export function orderOfRows(items: Item[], { files, listing }: View): Subject[] {
  const earlier = items.filter((item) => !files.has(item));
  if (!listing) return [...files, ...earlier];
  const groups = groupByStanding([...files], listing);
  const paths = new Set(earlier.map(({ path }) => path));
  groups['not picked'] = groups['not picked'].filter(({ path }) => !paths.has(path));
  return [...Object.values(groups).flat(), ...earlier];
}

const toBase64 = (hex: string): string => btoa(String.fromCharCode(...bytesOfHex(hex)));

export function showBadge(badge: HTMLElement, text: string): void {
  setText(badge, text);
  badge.className = `badge ${{ '✓': 'match', '✕': 'mismatch' }[text[0]] ?? ''}`;
}

export function badgeForPasted(isMatch: boolean | undefined, { showsMismatch }: View): string {
  if (isMatch) return '✓ Match';
  return isMatch === false && showsMismatch ? '✕ Mismatch' : '';
}

function drawProgress(row: HTMLElement, item: Item, isWaiting: boolean): void {
  const stopReason = stopReasonOf(item);
  const speed = item.speed && !stopReason ? ` · ${formatSize(item.speed)}/s` : '';
  const bar = element<HTMLProgressElement>('progress', row);
  bar.hidden = element('.cancel', row).hidden = !isWaiting;
  if (isWaiting) bar.value = item.hashed / (item.size || 1);
  row.classList.toggle('failed', item.error !== undefined);
  setText(element('.detail', row), formatSize(item.size) + speed);
  setText(
    element('.note', row),
    stopReason ?? (item.isReplacement ? 'Replaces an earlier result' : ''),
  );
}

/** A multipart ETag has no base64 form. */
export const asShown = (digest: string, { base64 }: View): string =>
  base64 && partsOf(digest) === 0 ? toBase64(digest.padStart(32, '0')) : digest;

/** What to show under a file or a text that does not have the one pasted digest. */
export function unmetDigestOf({ pasted, showsMismatch }: View): string | undefined {
  const [digest] = pasted.digests;
  return showsMismatch && pasted.digests.size === 1 ? digest : undefined;
}

function drawDigests(row: HTMLElement, item: Item, result: string | undefined, view: View): void {
  setText(element('.digest', row), result ? asShown(result, view) : '');
  const other = view.goal.etag ? item.md5 : item.etags.get(undefined);
  const label = view.goal.etag ? 'MD5' : 'S3 ETag';
  setText(element('.other', row), result && other && other !== result ? `${label} ${other}` : '');
  const { pasted, listing, files } = view;
  const listed = listing?.digests.get(item) ?? [];
  const isJudged = files.has(item) && !(listing && standingOf(item, listing) === 'ok');
  // While a list is in use, the badge is its verdict, and a pasted digest would seem to contradict it.
  const unmet = (listing ? listed : [unmetDigestOf(view)]).find(
    (digest) => isJudged && digest && matches(item, digest) === false,
  );
  const parts = [...listed, ...(listing?.unnamed ? [] : pasted.etags)]
    .map((etag) => matchingPartsOf(item, etag))
    .find(Boolean);
  const remark = parts ? `The ETag matches with ${parts}` : '';
  setText(element('.expected', row), unmet ? `Expected ${asShown(unmet, view)}` : remark);
}

function badgeOf(item: Item, view: View, isWaiting: boolean): string {
  const { pasted, listing, files, isPreparing } = view;
  if (isWaiting || isPreparing) return '';
  if (!files.has(item)) return listing?.lists.has(item) ? STANDINGS.list : 'Picked earlier';
  if (listing) return STANDINGS[standingOf(item, listing)];
  const isMatch = matchesPasted(item, pasted);
  if (pasted.digests.size > 0 && isMatch === undefined && stopReasonOf(item))
    return STANDINGS.unchecked;
  return badgeForPasted(isMatch, view);
}

function drawRow(row: HTMLElement, item: Subject, view: View, queue: Queue): void {
  if (!('file' in item)) {
    element('progress', row).hidden = element('.cancel', row).hidden = true;
    showBadge(element('.badge', row), STANDINGS[item.standing]);
    return;
  }
  const isWaiting = queue.isWaiting(item);
  element('.cancel', row).onclick = (): void => {
    queue.cancelOne(item);
    // The button is about to vanish, and would lose the keyboard's place.
    element('#rows').focus();
  };
  drawProgress(row, item, isWaiting);
  drawDigests(row, item, resultOf(item, view.goal), view);
  showBadge(element('.badge', row), badgeOf(item, view, isWaiting));
}

export class Rows {
  private readonly list = element('#rows');
  private readonly rows = new Map<Subject, HTMLElement>();
  private order = new Set<Subject>();
  private stale = new Set<Subject>();

  /** Rows that are in this order already are kept, so that none loses the keyboard's focus. */
  arrange(order: Subject[]): void {
    if ([...this.rows.keys()].some((item, n) => item !== order[n])) {
      this.rows.clear();
      this.list.replaceChildren();
    }
    this.order = new Set(order);
    this.stale = new Set(order);
  }

  mark(items: Subject[]): void {
    for (const item of items) if (this.order.has(item)) this.stale.add(item);
  }

  /** Draws what fits in a frame, and returns whether more is left. */
  draw(view: View, queue: Queue): boolean {
    const until = performance.now() + DRAW_MS;
    for (const item of this.stale) {
      if (performance.now() > until) break;
      drawRow(this.rows.get(item) ?? this.append(item), item, view, queue);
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
    element('.name', row).textContent = item.path;
    element('.cancel', row).ariaLabel = `Cancel ${item.path}`;
    this.list.lastElementChild?.append(row);
    this.rows.set(item, row);
    return row;
  }
}
