import { md5 } from 'md5-turbo';
import { element, setText } from './dom.js';
import { Expected, showBadge } from './expected.js';
import { drawSummary, drawVerdict } from './overview.js';
import { onPicked } from './picking.js';
import { Queue } from './queue.js';
import { Rows, type View } from './rows.js';
import { saveList } from './save.js';

const rows = new Rows();
const queue = new Queue((changed) => {
  rows.mark(changed);
  drawSoon();
});
const textBox = element<HTMLTextAreaElement>('#text');
let view: View;
let drawIsDue = false;

function drawText(): string | undefined {
  const text = textBox.value;
  const digest = md5(text, { format: view.base64 ? 'base64' : 'hex' });
  const typed = text === '' ? undefined : digest;
  setText(element('#text-digest'), digest);
  showBadge(element('#text-badge'), view.expected.matches(typed));
  element('#line-break').hidden = !text.endsWith('\n');
  return typed;
}

function drawSoon(): void {
  if (drawIsDue) return;
  drawIsDue = true;
  requestAnimationFrame(() => {
    drawIsDue = false;
    drawSummary(queue);
    drawVerdict(queue, view, drawText());
    if (rows.draw(view)) drawSoon();
  });
}

function readSettings(): void {
  const shown = element<HTMLInputElement>('#view :checked').value;
  const etag = shown === 'etag';
  const mebibytes = Number(element<HTMLSelectElement>('#part-size').value);
  const goal = { etag, partSize: etag && mebibytes ? mebibytes * 2 ** 20 : undefined };
  const expected = new Expected(element<HTMLInputElement>('#expected').value);
  view = { goal, base64: shown === 'base64', expected };
  element('#part-size-field').hidden = !etag;
  queue.aim(goal);
}

element('.settings').oninput = readSettings;
textBox.oninput = drawSoon;
element('#save').onclick = (): void => saveList(queue.items.filter((item) => item.md5));
element('#cancel').onclick = (): void => {
  queue.cancel();
  // The button is about to be disabled, and would lose the keyboard's place.
  element('#rows').focus();
};
element('#clear').onclick = (): void => {
  rows.clear();
  queue.clear();
  element('#pick-files').focus();
};
onPicked(
  (files) => queue.add(files),
  (error) =>
    setText(element('#drop p'), `That folder could not be read (${error}). Try choosing it.`),
);
readSettings();
