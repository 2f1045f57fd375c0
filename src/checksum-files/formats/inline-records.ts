// A whole record on one line, as ROM lists, YAML's flow style and labelled cells have it.
import type { Field } from '../findings.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { labelsName } from '../text/labels.js';
import { decodeIfEscaped } from '../text/yaml-escapes.js';
import { withoutMarkup } from './cells.js';

/**
 * Matches a record of a ROM list, and captures its fields:
 * `rom ( name "a b.rom" size 3 md5 9001… )`.
 */
const ROM_RECORD =
  /^\s*(?:game \( name (?:"[^"]*"|\S+) )?(?:rom|disk|file) \( (.*?) \)(?: \))?\s*$/s;
/** Matches each label and value in such a record, such as `name "a b.rom"`. */
const ROM_FIELDS = /(\w+) +(?:"([^"]*)"|(\S+))/g;
/** Matches the label `md5` at the end of such a record, where its value is missing. */
const ROM_WITHOUT_DIGEST = / md5 *$/;
/** Matches a name that has a line of its own in a ROM list: `<tab>name "Game"`. */
const ROM_NAME_LINE = /^\t+(name) (".*"|\S+)$/s;
/** Matches a record in YAML's flow style, such as `- { name: a.txt, md5: 9001… }`. */
const FLOW_RECORD = /^\s*(?:- +)?\{(.*)\},?\s*$/s;
/** Matches each key and value in such a record, such as `name: 'a.txt'`. */
const FLOW_FIELDS = /(\w+)["']?: *(?:["']([^"']*)["']|([^,]*))/g;
/** Matches a cell that has its own label, such as `Size: 18 bytes`. */
const LABELLED_CELL = /^ *([A-Za-z][\w -]{0,30}): (.*)$/s;

function labelledCells(text: ByteString): Field[] | undefined {
  if (!text.includes(' | ')) return undefined;
  const cells = text.split(' | ').map((cell) => LABELLED_CELL.exec(cell));
  if (cells.includes(null)) return undefined;
  const fields = (cells as RegExpExecArray[]).map(([, label, value]) => ({
    label,
    value: withoutMarkup(trimBlanks(value)),
  }));
  return fields.some(({ label }) => labelsName(label)) ? fields : undefined;
}

export function inlineFields(text: ByteString): Field[] | undefined {
  const rom = ROM_RECORD.exec(text)?.[1].replace(ROM_WITHOUT_DIGEST, ' md5 ?');
  const pairs = rom?.matchAll(ROM_FIELDS) ?? FLOW_RECORD.exec(text)?.[1].matchAll(FLOW_FIELDS);
  if (!pairs) return labelledCells(text);
  return Array.from(pairs, ([all, label, quoted, plain]) => ({
    label,
    value:
      quoted === undefined
        ? trimBlanks(plain)
        : (all.endsWith('"') && decodeIfEscaped(quoted)) || quoted,
  }));
}

/** In a ROM list, a name on a line of its own has no colon. */
export const matchRomName = (text: ByteString): RegExpExecArray | null => ROM_NAME_LINE.exec(text);
