// What is said of all the results together.
import { element, formatSize, setText } from './dom.js';
import { matches, partsOf } from './expected.js';
import type { Item } from './item.js';
import { type Queue, resultOf } from './queue.js';
import type { View } from './rows.js';
import { verdictOnLists } from './standing.js';

const count = (number: number): string => number.toLocaleString('en');
const sizeOf = (items: Item[]): number => items.reduce((sum, { size }) => sum + size, 0);

export function drawSummary({ items, goal, busy, speed }: Queue): void {
  const done = items.filter((item) => resultOf(item, goal));
  const open = items.filter((item) => !resultOf(item, goal) && !item.error && !item.cancelled);
  const failed = items.filter(({ error }) => error).length;
  const files = `${count(items.length)} ${items.length === 1 ? 'file' : 'files'}`;
  const summary = [
    done.length === items.length ? files : `${count(done.length)} of ${files}`,
    formatSize(sizeOf(items)),
    speed > 0 ? `${formatSize(speed)}/s` : '',
    failed > 0 ? `${count(failed)} unreadable` : '',
  ];
  element('#results').hidden = items.length === 0;
  setText(element('#summary'), summary.filter(Boolean).join(' · '));
  setText(element('#announcement'), busy || !items[0] ? '' : `Hashed ${summary[0]}.`);
  const hashed = open.reduce((sum, item) => sum + item.hashed, sizeOf(done));
  element<HTMLProgressElement>('#overall').value = hashed / (sizeOf(items) || 1);
  element<HTMLButtonElement>('#cancel').disabled = !busy;

  const savable = items.filter(({ md5 }) => md5).length;
  const save = element<HTMLButtonElement>('#save');
  save.disabled = busy || savable === 0;
  setText(
    save,
    save.disabled || savable === items.length ? 'Save as .md5' : `Save ${count(savable)} as .md5`,
  );
}

export function matchOf({ items }: Queue, { expected }: View): Item | undefined {
  return expected === undefined ? undefined : items.find((item) => matches(item, expected));
}

function verdictOnPasted(
  queue: Queue,
  view: View,
  textMatches: boolean | undefined,
): [string, string] {
  const { pasted, expected } = view;
  if (!pasted.trim()) return ['', ''];
  if (!expected) return ['That is not an MD5 digest in hex or base64, nor an S3 ETag.', ''];
  const match = matchOf(queue, view);
  if (match) return [`✓ Matches ${match.path}`, 'match'];
  if (textMatches) return ['✓ Matches the text', 'match'];
  if (queue.busy) return ['No match so far.', ''];
  const compared =
    textMatches !== undefined || queue.items.some((item) => resultOf(item, queue.goal));
  if (!compared) return ['Add a file, or type some text.', ''];
  return partsOf(expected) > 1
    ? [
        '✕ Nothing here has that ETag at the usual part sizes. That does not prove damage.',
        'mismatch',
      ]
    : ['✕ Nothing here matches that digest.', 'mismatch'];
}

function show(selector: string, [text, kind]: [string, string]): void {
  setText(element(selector), text);
  element(selector).className = kind;
}

export function drawVerdicts(queue: Queue, view: View, textMatches: boolean | undefined): void {
  const { listing } = view;
  show('#verdict', verdictOnPasted(queue, view, textMatches));
  show('#list-verdict', listing ? verdictOnLists(queue.items, listing, queue.busy) : ['', '']);
}
