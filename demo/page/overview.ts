// What is said of all the results together.
import { element, formatCount, formatFiles, formatSize, setText } from './dom.js';
import { matchesPasted, matchingPartsOf, type Pasted, pastedMatchOf } from './expected.js';
import { type Item, stopReasonOf } from './item.js';
import { type Queue, resultOf } from './queue.js';
import type { View } from './rows.js';
import { itemsToSave } from './save.js';
import { groupByStanding, nameOfLists, type Verdict, verdictOnLists } from './standing.js';

const MAX_NAMED = 5;

const sizeOf = (items: Item[]): number => items.reduce((sum, { size }) => sum + size, 0);

export function drawSummary({ items, goal, busy, speed }: Queue): void {
  const done = items.filter((item) => resultOf(item, goal));
  const open = items.filter((item) => !resultOf(item, goal) && !stopReasonOf(item));
  const failed = items.filter(({ error }) => error).length;
  const files = formatFiles(items.length);
  const summary = [
    done.length === items.length ? files : `${formatCount(done.length)} of ${files}`,
    formatSize(sizeOf(items)),
    speed > 0 ? `${formatSize(speed)}/s` : '',
    failed > 0 ? `${formatCount(failed)} unreadable` : '',
  ];
  element('#results').hidden = items.length === 0;
  setText(element('#summary'), summary.filter(Boolean).join(' · '));
  setText(element('#announcement'), busy || !items[0] ? '' : `Hashed ${summary[0]}.`);
  const hashed = open.reduce((sum, item) => sum + item.hashed, sizeOf(done));
  element<HTMLProgressElement>('#overall').value = hashed / (sizeOf(items) || 1);
  element<HTMLButtonElement>('#cancel').disabled = !busy;

  const savable = itemsToSave(items).length;
  const save = element<HTMLButtonElement>('#save');
  save.disabled = busy || savable === 0;
  setText(
    save,
    save.disabled || savable === items.length
      ? 'Save as .md5'
      : `Save ${formatCount(savable)} as .md5`,
  );
}

function nameSome(subjects: { path: string }[]): string {
  const names = subjects.slice(0, MAX_NAMED).map(({ path }) => path);
  const more = subjects.length - MAX_NAMED;
  return names.join(', ') + (more > 0 ? ` and ${formatCount(more)} more` : '');
}

function verdictOnMatches(matching: Item[], total: number, pasted: Pasted): Verdict {
  const found = matching.map((item) => pastedMatchOf(item, pasted) as string);
  const parts = matchingPartsOf(matching[0], found[0]);
  const text = `Matches ${nameSome(matching)}${parts ? `, with ${parts}` : ''}`;
  if (total === 1) return [`✓ ${text}`, 'match'];
  const share = `${text} (${formatCount(matching.length)} of ${formatFiles(total)})`;
  // Several digests for several files are a list without names, and may stand for a file that is lost.
  const unmatched = pasted.digests.size - new Set(found).size;
  if (unmatched > 0)
    return [`${share}. No file has ${formatCount(unmatched)} of the pasted digests.`, ''];
  return found.length < total && pasted.digests.size > 1
    ? [`${share}.`, '']
    : [`✓ ${share}`, 'match'];
}

function verdictOnNoMatch(items: Item[], { files, pasted }: View, hasText: boolean): Verdict {
  const unchecked = [...files].filter(
    (item) => matchesPasted(item, pasted) === undefined && stopReasonOf(item),
  );
  const hasCompared = hasText || files.size > unchecked.length;
  if (unchecked.length > 0) {
    const names = nameSome(
      unchecked.map((item) => ({ path: `${item.path} (${stopReasonOf(item)})` })),
    );
    return [`Not checked: ${names}.${hasCompared ? ' Nothing else matches.' : ''}`, ''];
  }
  if (!hasCompared) return ['Add a file, or type some text.', ''];
  const earlier = nameSome(items.filter((item) => pastedMatchOf(item, pasted)));
  if (earlier)
    return [
      `✕ Nothing that was picked last matches. An earlier pick does: ${earlier}.`,
      'mismatch',
    ];
  if (pasted.etags.length > 0)
    return [
      '✕ Nothing here has that ETag at the usual part sizes. That does not prove damage.',
      'mismatch',
    ];
  return [
    `✕ Nothing here matches ${pasted.digests.size > 1 ? 'those digests' : 'that digest'}.`,
    'mismatch',
  ];
}

function verdictOnPasted(queue: Queue, view: View, textMatches: boolean | undefined): Verdict {
  const { pasted, files, listing, isPreparing } = view;
  if (!pasted.text.trim()) return ['', ''];
  if (pasted.digests.size === 0)
    return ['That is not an MD5 digest in hex or base64, nor an S3 ETag.', ''];
  if (isPreparing) return ['Checking…', ''];
  if (listing?.unnamed) return ['That is read as a list.', ''];
  const matching = [...files].filter((item) => pastedMatchOf(item, pasted));
  if (matching.length > 0) return verdictOnMatches(matching, files.size, pasted);
  if (textMatches) return ['✓ Matches the text', 'match'];
  if (queue.busy) return ['No match so far.', ''];
  return verdictOnNoMatch(queue.items, view, textMatches !== undefined);
}

function show(selector: string, [text, kind]: Verdict): void {
  setText(element(selector), text);
  element(selector).className = kind;
}

function drawListVerdict({ listing, files, isPreparing }: View, busy: boolean): void {
  if (!listing || busy) {
    const withoutList = isPreparing ? 'Looking for a list…' : '';
    show('#list-verdict', [
      listing ? `Checking against ${nameOfLists(listing)}…` : withoutList,
      '',
    ]);
    for (const selector of ['#unlisted', '#not-picked']) setText(element(selector), '');
    return;
  }
  const groups = groupByStanding([...files], listing);
  show('#list-verdict', verdictOnLists([...files], groups, listing));
  const [unlisted, notPicked] = [groups.unlisted, groups['not picked']].map(nameSome);
  setText(element('#unlisted'), unlisted && `Not in the list, and so not checked: ${unlisted}.`);
  setText(element('#not-picked'), notPicked && `In the list, but not picked: ${notPicked}.`);
}

export function drawVerdicts(queue: Queue, view: View, textMatches: boolean | undefined): void {
  show('#verdict', verdictOnPasted(queue, view, textMatches));
  drawListVerdict(view, queue.busy);
  const notes = [...(view.listing?.notes ?? []), ...view.notes];
  const more = notes.length - MAX_NAMED;
  const rest = more > 0 ? ` There are ${formatCount(more)} more such notes.` : '';
  setText(element('#list-notes'), notes.slice(0, MAX_NAMED).join(' ') + rest);
}
