import type { Field } from '../findings.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';

/** `rom ( name "a b.rom" size 3 md5 9001… )` */
const ROM_RECORD =
  /^\s*(?:game \( name (?:"[^"]*"|\S+) )?(?:rom|disk|file) \( (.*?) \)(?: \))?\s*$/s;
/** `name "a b.rom"` */
const ROM_FIELDS = /(\w+) +(?:"([^"]*)"|(\S+))/g;
/** ` md5` with no value after it */
const ROM_WITHOUT_DIGEST = / md5 *$/;
/** `<tab>name "Game"` */
const ROM_NAME_LINE = /^\t+(name) (".*"|\S+)$/s;
/** `- { name: a.txt, md5: 9001… }` */
const FLOW_RECORD = /^\s*(?:- +)?\{(.*)\},?\s*$/s;
/** `name: 'a.txt'` */
const FLOW_FIELDS = /(\w+)["']?: *(?:["']([^"']*)["']|([^,]*))/g;

export function inlineFields(text: ByteString): Field[] | undefined {
  const rom = ROM_RECORD.exec(text)?.[1].replace(ROM_WITHOUT_DIGEST, ' md5 ?');
  const pairs = rom?.matchAll(ROM_FIELDS) ?? FLOW_RECORD.exec(text)?.[1].matchAll(FLOW_FIELDS);
  return (
    pairs &&
    Array.from(pairs, ([, label, quoted, plain]) => ({ label, value: quoted ?? trimBlanks(plain) }))
  );
}

/** In a ROM list, a name on a line of its own has no colon. */
export const matchRomName = (text: ByteString): RegExpExecArray | null => ROM_NAME_LINE.exec(text);
