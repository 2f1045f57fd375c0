import { md5 } from 'md5-turbo';
import { copyDigestsOnClick } from './copy.js';
import { element, setText } from './dom.js';
import { digestIn, isLargeEnough } from './expected.js';
import type { Item } from './item.js';
import { listingOf } from './lists.js';
import { drawSummary, drawVerdicts, matchOf } from './overview.js';
import { onPicked } from './picking.js';
import { Queue } from './queue.js';
import { badgeForPasted, Rows, showBadge, type View } from './rows.js';
import { saveList } from './save.js';
import { failuresFirst } from './standing.js';

/** Among more files, a pasted ETag is only looked for in those that S3 could have cut so. */
const FEW = 20;

const rows = new Rows();
const queue = new Queue((changed) => {
  rows.mark(changed);
  drawSoon();
}, readLists);
const textBox = element<HTMLTextAreaElement>('#text');
let view: View;
let drawIsDue = false;
let sortIsDue = false;
/** Counts the changes to the set of files, so that a reading of the lists knows if it is stale. */
let changes = 0;

function drawText(isMatch: boolean | undefined): void {
  const text = textBox.value;
  setText(element('#text-digest'), md5(text, { format: view.base64 ? 'base64' : 'hex' }));
  showBadge(element('#text-badge'), badgeForPasted(isMatch, view));
  element('#line-break').hidden = !text.endsWith('\n');
}

function draw(): void {
  drawIsDue = false;
  const { expected, listing } = view;
  const textMatches = expected && textBox.value ? md5(textBox.value) === expected : undefined;
  const showsMismatch = !queue.busy && !textMatches && !matchOf(queue, view);
  if (showsMismatch !== view.showsMismatch) rows.mark(queue.items);
  view = { ...view, showsMismatch };
  if (sortIsDue && !queue.busy) {
    sortIsDue = false;
    rows.clear();
    rows.mark(listing ? failuresFirst(queue.items, listing) : queue.items);
  }
  drawSummary(queue);
  drawText(textMatches);
  drawVerdicts(queue, view, textMatches);
  if (rows.draw(view)) drawSoon();
}

function drawSoon(): void {
  if (!drawIsDue) requestAnimationFrame(draw);
  drawIsDue = true;
}

function expectedOf(item: Item): string[] {
  const { expected, listing } = view;
  const listed = listing?.digests.get(item) ?? [];
  const isWorthTrying = expected && (queue.items.length <= FEW || isLargeEnough(item, expected));
  return isWorthTrying ? [...listed, expected] : listed;
}

async function readLists(): Promise<void> {
  const change = ++changes;
  const hadListing = view.listing !== undefined;
  view = { ...view, listing: undefined };
  sortIsDue ||= hadListing;
  const listing = await listingOf([...queue.items]);
  if (change !== changes) return;
  sortIsDue ||= listing !== undefined;
  view = { ...view, listing };
  queue.expect(expectedOf);
}

function readSettings(): void {
  const shown = element<HTMLInputElement>('#view :checked').value;
  const etag = shown === 'etag';
  const mebibytes = Number(element<HTMLSelectElement>('#part-size').value);
  const goal = { etag, partSize: etag && mebibytes ? mebibytes * 2 ** 20 : undefined };
  const pasted = element<HTMLInputElement>('#expected').value;
  view = { ...view, goal, base64: shown === 'base64', pasted, expected: digestIn(pasted) };
  element('#part-size-field').hidden = !etag;
  queue.aim(goal);
  queue.expect(expectedOf);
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
  void readLists();
  element('#pick-files').focus();
};
copyDigestsOnClick();
onPicked(
  (files) => queue.add(files),
  (error) =>
    setText(element('#drop p'), `That folder could not be read (${error}). Try choosing it.`),
);
readSettings();
