// The keys that a line of YAML is nested in, which may be folders.
import { type NestingKey, nestingKey } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';

/** Matches a key with no value on its line, and captures it: `lib:` or `  "my docs":`. */
const KEY_ALONE = /^ *["']?([^\s#"':-][^"':]*)["']?: *$/;
/** Matches the first character after a line's indent. */
const FIRST_CHARACTER = /[^ ]/;

export const indentOf = (text: ByteString): number => text.search(FIRST_CHARACTER);

export class YamlKeys {
  private readonly open: { readonly indent: number; readonly name: ByteString }[] = [];

  note(text: ByteString): void {
    const { open } = this;
    const indent = indentOf(text);
    while (open.length > 0 && open[open.length - 1].indent >= indent) open.pop();
    const name = KEY_ALONE.exec(text)?.[1];
    if (name) open.push({ indent, name });
  }

  /** Returns the keys that enclose the last line that was passed to `note`. */
  folders(): NestingKey[] {
    return this.open.map(({ name }) => nestingKey(name, false));
  }
}
