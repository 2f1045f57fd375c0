// A line as GNU md5sum reads it.
import type { Entry } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { unescapeName } from '../text/paths.js';
import { withoutGnuColumns } from './gnu-columns.js';

export interface GnuEntry {
  readonly digest: string;
  readonly name: ByteString;
}

/** Matches a line as `md5sum --tag` writes it: `MD5 (a.txt) = 9001…`. */
const TAGGED = /^MD5 ?\((.*)\)[ \t]*=[ \t]*([0-9a-fA-F]{32})(?:$|\0)/s;
/** Matches 32 hex digits, a blank and the rest of the line: `9001…  a.txt`. */
const UNTAGGED = /^([0-9a-f]{32})[ \t](.+)$/is;
/**
 * Matches the exact form that `md5sum` writes, in which the digest and the name have fixed offsets.
 */
const USUAL = /^[0-9a-f]{32} [ *][^\0]+$/;
/** Matches a line's indent, and the backslash that announces an escaped name. */
const LEAD = /^[ \t]*\\?/;
/** Matches the space or star that `md5sum` puts before a name, as in `*a.txt`. */
const MODE_MARK = /^[ *]./s;

export class GnuReader {
  /**
   * Whether a mode mark (a space or `*`) comes before each name. As in `md5sum`, the list's first
   * untagged line decides that.
   */
  marked: boolean | undefined;

  read(text: ByteString): GnuEntry | undefined {
    if (this.marked && USUAL.test(text)) return { digest: text.slice(0, 32), name: text.slice(34) };
    const [lead] = LEAD.exec(text) as RegExpExecArray;
    const [digest, written] = this.split(text.slice(lead.length)) ?? [];
    const name =
      written && lead.endsWith('\\') ? unescapeName(written) : written?.split('\0', 1)[0];
    if (digest === undefined || name === undefined) return undefined;
    return { digest: digest.toLowerCase(), name };
  }

  private split(body: ByteString): [digest: string, name: ByteString] | undefined {
    const tagged = TAGGED.exec(body);
    if (tagged) return [tagged[2], tagged[1]];
    const [, digest, rest] = UNTAGGED.exec(body) ?? [];
    if (digest === undefined) return undefined;
    const hasMark = MODE_MARK.test(rest);
    this.marked ??= hasMark;
    if (!this.marked) return [digest, rest];
    return hasMark ? [digest, rest.slice(1)] : undefined;
  }
}

/**
 * Matches a blank or a leading mark, which shows that the text may be more than a name: `a.txt 135`
 * or `"a.txt"`.
 */
const BLANK_OR_MARK = /[ \t]|^[-*=:|"'`]/;

export function entryOfGnuLine({ digest, name }: GnuEntry, text: ByteString, line: number): Entry {
  const fallback = BLANK_OR_MARK.test(name) ? () => withoutGnuColumns(text, name) : undefined;
  return { kind: 'entry', line, digest, name, isGnu: true, fallback };
}

/** Matches a line that has 32 hex digits and nothing else. */
const BARE_DIGEST = /^[ \t]*\\?([0-9a-f]{32})[ \t]*$/i;

export const bareDigestOf = (text: ByteString): string | undefined =>
  BARE_DIGEST.exec(text)?.[1].toLowerCase();
