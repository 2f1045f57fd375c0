// What is said of all the results together.
import { element, formatSize, setText } from './dom.js';
import { type Item, type Queue, resultOf } from './queue.js';
import type { View } from './rows.js';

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

function verdictOn(
  { items, busy }: Queue,
  { goal, expected }: View,
  textDigest?: string,
): [string, string] {
  if (!expected.text) return ['', ''];
  if (!expected.valid) return ['That is not an MD5 digest in hex or base64, nor an S3 ETag.', ''];
  if (expected.multipart && !goal.etag)
    return ['That is a multipart ETag. Choose S3 ETag to compare it.', ''];
  const match = items.find((item) => expected.matches(resultOf(item, goal)));
  if (match) return [`✓ Matches ${match.path}`, 'match'];
  if (expected.matches(textDigest)) return ['✓ Matches the text', 'match'];
  if (busy) return ['No match so far.', ''];
  const compared = textDigest !== undefined || items.some((item) => resultOf(item, goal));
  return compared
    ? ['✕ Nothing here matches that digest.', 'mismatch']
    : ['Add a file, or type some text.', ''];
}

export function drawVerdict(queue: Queue, view: View, textDigest: string | undefined): void {
  const [text, kind] = verdictOn(queue, view, textDigest);
  setText(element('#verdict'), text);
  element('#verdict').className = kind;
}
