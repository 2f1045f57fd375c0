import { md5 } from 'md5-turbo';
import { type Picks, prepareCheck } from './check.js';
import { copyDigestsOnClick } from './copy.js';
import { element, setText } from './dom.js';
import { isLargeEnough, pastedMatchOf, readPasted } from './expected.js';
import { type Item, isLoose } from './item.js';
import { ListMenu } from './list-menu.js';
import { drawSummary, drawVerdicts } from './overview.js';
import { onPicked } from './picking.js';
import { Queue } from './queue.js';
import {
  asShown,
  badgeForPasted,
  orderOfRows,
  Rows,
  showBadge,
  unmetDigestOf,
  type View,
} from './rows.js';
import { howToCheck, saveList } from './save.js';

/** Among more files, a pasted ETag is only looked for in those that S3 could have cut so. */
const FEW = 20;

const NO_PICKS: Picks = { last: [], before: [], possibleLists: [] };

const rows = new Rows();
const queue = new Queue((changed) => {
  rows.mark(changed);
  drawSoon();
}, endPick);
const listMenu = new ListMenu(check);
const textBox = element<HTMLTextAreaElement>('#text');
let view: View = {
  goal: queue.goal,
  base64: false,
  pasted: readPasted(''),
  files: new Set(),
  notes: [],
  isPreparing: false,
  showsMismatch: false,
};
let picks = NO_PICKS;
/** How many picks have been made whose files have not arrived yet. */
let picksUnderWay = 0;
let drawIsDue = false;
let orderIsDue = false;
let wasBusy = false;
/** Counts the verdicts that were withdrawn, so that a reading of the lists knows if it is stale. */
let changes = 0;

function drawText(isMatch: boolean | undefined): void {
  const text = textBox.value;
  setText(element('#text-digest'), md5(text, { format: view.base64 ? 'base64' : 'hex' }));
  showBadge(element('#text-badge'), badgeForPasted(isMatch, view));
  const unmet = isMatch === false && unmetDigestOf(view);
  setText(element('#text-expected'), unmet ? `Expected ${asShown(unmet, view)}` : '');
  element('#line-break').hidden = !text.endsWith('\n');
}

function draw(): void {
  drawIsDue = false;
  const { pasted, files } = view;
  const textMatches =
    pasted.digests.size > 0 && textBox.value ? pasted.digests.has(md5(textBox.value)) : undefined;
  const showsMismatch =
    !queue.busy && !textMatches && ![...files].some((item) => pastedMatchOf(item, pasted));
  if (showsMismatch !== view.showsMismatch) rows.mark(queue.items);
  view = { ...view, showsMismatch };
  if (orderIsDue || (wasBusy && !queue.busy)) rows.arrange(orderOfRows(queue.items, view));
  [orderIsDue, wasBusy] = [false, queue.busy];
  drawSummary(queue);
  drawText(textMatches);
  drawVerdicts(queue, view, textMatches);
  if (rows.draw(view, queue)) drawSoon();
}

function drawSoon(): void {
  if (!drawIsDue) requestAnimationFrame(draw);
  drawIsDue = true;
}

function expectedOf(item: Item): string[] {
  const { pasted, listing, files } = view;
  const listed = listing?.digests.get(item) ?? [];
  if (listing?.unnamed || !files.has(item)) return listed;
  const etags = pasted.etags.filter((etag) => files.size <= FEW || isLargeEnough(item, etag));
  return [...listed, ...etags];
}

function update(change: Partial<View>): void {
  view = { ...view, ...change };
  orderIsDue = true;
  queue.expect(expectedOf);
}

/** The old verdict goes at once, since finding the files and reading their lists may take a while. */
function withdrawVerdict(): number {
  update({ listing: undefined, notes: [], isPreparing: true });
  return ++changes;
}

async function check(): Promise<void> {
  const change = withdrawVerdict();
  if (picksUnderWay > 0 || queue.isMeasuring) return;
  const result = await prepareCheck(picks, listMenu.choice, view.pasted);
  if (change !== changes) return;
  // A later pick may need one of these lists, or a file that is not known to be a list yet.
  const lists = [...(result.listing?.lists ?? [])].filter((list) => list !== view.pasted.list);
  const possibleLists = [...lists, ...picks.last.filter(isLoose), ...picks.possibleLists];
  picks = { ...picks, possibleLists: newestOfEachPath(possibleLists) };
  listMenu.draw(result);
  update({ ...result, isPreparing: false });
}

function newestOfEachPath(items: Item[]): Item[] {
  const paths = new Set<string>();
  return items.filter(({ path }) => !paths.has(path) && paths.add(path));
}

function startPick(): void {
  picksUnderWay++;
  withdrawVerdict();
}

function takeFiles(files: [File, string][], error?: unknown): void {
  picksUnderWay--;
  const note = error
    ? `That folder could not be read (${error}). Try choosing it.`
    : 'There are no files in that.';
  setText(element('#pick-note'), files.length > 0 ? '' : note);
  setText(element('#save-note'), '');
  picks = { ...picks, last: [], before: [...view.files] };
  update({ files: new Set() });
  queue.add(files);
}

function endPick(): void {
  const [last, kept] = [queue.latest, new Set(queue.items)];
  picks = { ...picks, last, before: picks.before.filter((item) => kept.has(item)) };
  view = { ...view, files: new Set(last) };
  listMenu.follow(last);
  void check();
}

function readSettings(): void {
  const shown = element<HTMLInputElement>('#view :checked').value;
  const etag = shown === 'etag';
  const mebibytes = Number(element<HTMLSelectElement>('#part-size').value);
  const goal = { etag, partSize: etag && mebibytes ? mebibytes * 2 ** 20 : undefined };
  view = { ...view, goal, base64: shown === 'base64' };
  element('#part-size-field').hidden = !etag;
  queue.aim(goal);
  queue.expect(expectedOf);
}

function readExpected(): void {
  const pasted = readPasted(element<HTMLTextAreaElement>('#expected').value);
  const changesList = pasted.list !== view.pasted.list;
  if (pasted.list) listMenu.choice = 'automatic';
  update({ pasted });
  if (changesList) void check();
}

element('#view').oninput = element('#part-size').oninput = readSettings;
element('#expected').oninput = readExpected;
textBox.oninput = drawSoon;
element('#save').onclick = (): void => {
  saveList(queue.items);
  setText(element('#save-note'), howToCheck(queue.items));
};
element('#cancel').onclick = (): void => {
  queue.cancel();
  // The button is about to be disabled, and would lose the keyboard's place.
  element('#rows').focus();
};
element('#clear').onclick = (): void => {
  queue.clear();
  picks = NO_PICKS;
  listMenu.choice = 'automatic';
  update({ files: new Set() });
  setText(element('#save-note'), '');
  void check();
  element('#pick-files').focus();
};
copyDigestsOnClick();
onPicked(startPick, takeFiles);
readSettings();
readExpected();
