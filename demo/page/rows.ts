// One row for each file.
import { element, formatSize, setText } from './dom.js';
import { type Expected, showBadge } from './expected.js';
import { type Goal, type Item, resultOf } from './queue.js';

const ROWS_IN_A_GROUP = 50;
const DRAW_MS = 6;

export interface View {
  readonly goal: Goal;
  readonly base64: boolean;
  readonly expected: Expected;
}

const toBase64 = (hex: string): string =>
  btoa(hex.replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16))));

function drawRow(row: HTMLElement, item: Item, { goal, base64, expected }: View): void {
  const result = resultOf(item, goal);
  const note = result ? '' : (item.error ?? (item.cancelled ? 'Cancelled' : ''));
  const speed = item.speed && !note ? ` · ${formatSize(item.speed)}/s` : '';
  const bar = element<HTMLProgressElement>('progress', row);
  bar.hidden = Boolean(result || note);
  if (!bar.hidden) bar.value = item.hashed / (item.size || 1);
  row.classList.toggle('failed', item.error !== undefined);
  setText(element('.detail', row), formatSize(item.size) + speed);
  setText(element('.digest', row), result && base64 ? toBase64(result) : (result ?? ''));
  setText(element('.note', row), note);
  showBadge(element('.badge', row), expected.matches(result));
}

export class Rows {
  private readonly list = element('#rows');
  private readonly rows = new Map<Item, HTMLElement>();
  private readonly stale = new Set<Item>();

  mark(items: Item[]): void {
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

  private append(item: Item): HTMLElement {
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
