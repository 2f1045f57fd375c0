// What a line of a checksum list says.
import type { Line } from './list-lines.js';
import { type Name, unescapeName } from './names.js';

export type Parsed =
  | { kind: 'entry'; digest: string; name: Name }
  | { kind: 'comment' }
  /** `algorithm` is set if the line would suit another one. */
  | { kind: 'malformed'; algorithm?: string | undefined };

const ALGORITHMS: Record<number, string> = {
  40: 'SHA-1',
  56: 'SHA-224',
  64: 'SHA-256',
  96: 'SHA-384',
  128: 'SHA-512',
};

const TAGGED = /^MD5 ?\((.*)\)[ \t]*=[ \t]*([0-9a-fA-F]{32})(?:$|\0)/s;
const UNTAGGED = /^([0-9a-f]{32})[ \t](.+)$/is;
const BARE = /^([0-9a-f]{32})[ \t]*$/i;

function otherAlgorithm(line: Name): string | undefined {
  const tag = /^((?:SHA|BLAKE|MD[24]|RIPEMD|RMD|SM3)[\w/-]{0,12}) ?\(/.exec(line)?.[1];
  return tag ?? ALGORITHMS[/^[0-9a-f]{40,128}(?=$|[ \t])/i.exec(line)?.[0].length ?? 0];
}

export class ListParser {
  /** Whether names follow a mark for their mode. As in `md5sum`, the first such line decides. */
  private marked: boolean | undefined;

  constructor(private readonly list: Name) {}

  parse(line: Line): Parsed {
    if (line === undefined) return { kind: 'malformed' };
    // Lists that were joined have byte-order marks in the middle too.
    const text = line.replace(/^\xef\xbb\xbf/, '').replace(/\r$/, '');
    if (/^($|[#;])/.test(text)) return { kind: 'comment' };
    const [lead] = /^[ \t]*\\?/.exec(text) as RegExpExecArray;
    const body = text.slice(lead.length);

    const bare = /.\.md5$/is.test(this.list) && BARE.exec(body);
    if (bare) return { kind: 'entry', digest: bare[1].toLowerCase(), name: this.list.slice(0, -4) };

    const [digest, written] = this.split(body) ?? [];
    const name =
      written && lead.endsWith('\\') ? unescapeName(written) : written?.split('\0', 1)[0];
    if (digest === undefined || name === undefined || (name === '-' && this.list === '-')) {
      return { kind: 'malformed', algorithm: otherAlgorithm(body) };
    }
    return { kind: 'entry', digest: digest.toLowerCase(), name };
  }

  private split(body: Name): [digest: string, name: Name] | undefined {
    const tagged = TAGGED.exec(body);
    if (tagged) return [tagged[2], tagged[1]];
    const [, digest, rest] = UNTAGGED.exec(body) ?? [];
    if (digest === undefined) return undefined;
    const hasMark = /^[ *]./s.test(rest);
    this.marked ??= hasMark;
    if (!this.marked) return [digest, rest];
    return hasMark ? [digest, rest.slice(1)] : undefined;
  }
}
