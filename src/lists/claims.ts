// From lines to what they claim. A digest without a name takes one from the lines around it.
import { otherAlgorithmOf } from './digests.js';
import type { GnuEntry } from './gnu-line.js';
import { GnuReader } from './gnu-line.js';
import type { Line } from './lines.js';
import type { LooseLine } from './loose-line.js';
import { LONGEST_LOOSE_LINE, readLoosely } from './loose-line.js';
import type { NameLine } from './name-line.js';
import { readNameLine } from './name-line.js';
import type { Name } from './names.js';
import { trimName } from './names.js';

export interface Claim {
  readonly line: number;
  readonly gnu?: GnuEntry | undefined;
  /** Worked out only on demand, since most lines need no more than GNU's reading. */
  loose(): LooseLine | undefined;
  /** Set if the line is 32 hex digits and no more. */
  readonly bare?: string | undefined;
}

export interface Skipped {
  readonly line: number;
  /** Whether it holds nothing like an MD5 or a file name, as a title or a size does not. */
  readonly isProse?: boolean;
  /** Set if the line would suit another algorithm. */
  readonly algorithm?: string | undefined;
}

export interface ClaimTaker {
  claim(claim: Claim): void;
  skip(skipped: Skipped): void;
}

type Context = NameLine & Skipped;

/** The most lines between a digest and its name. */
const REACH = 12;
const BLOCK = 'block';

const bareDigestOf = (text: Name): string | undefined =>
  /^[ \t]*\\?([0-9a-f]{32})[ \t]*$/i.exec(text)?.[1].toLowerCase();

/** gpg goes on with a digest's groups on the next line. */
const endsInGroup = (text: Name): boolean => /[ :=][0-9A-F]{2,8}$/.test(text.slice(-9));
const isGroups = (text: Name): boolean => /^ +[0-9A-F]{2,8}(?: {1,2}[0-9A-F]{2,8})*$/.test(text);

export class ClaimReader {
  private readonly gnu = new GnuReader();
  private count = 0;
  private wrapped: { text: Name; line: number } | undefined;
  /** Recent lines without a digest, oldest first. */
  private context: Context[] = [];
  /** A digest that still waits for its name. */
  private nameless: { line: number; digest: string; bare: string | undefined } | undefined;
  private lastNameless: { digest: string; text: Name } | undefined;

  constructor(
    private readonly taker: ClaimTaker,
    private readonly strict: boolean,
  ) {}

  push(written: Line): void {
    const line = ++this.count;
    // Lists that were joined have byte-order marks in the middle too.
    const text = written?.replace(/^\xef\xbb\xbf/, '').replace(/\r$/, '') ?? '?';
    const isShort = text.length + (this.wrapped?.text.length ?? 0) <= LONGEST_LOOSE_LINE;
    if (this.wrapped && isShort && isGroups(text)) {
      this.wrapped.text += ` ${trimName(text)}`;
      return;
    }
    this.endWrapped();
    if (/^($|[#;])/.test(text)) {
      if (text === '') this.endBlock();
      return;
    }
    const gnu = this.gnu.read(text);
    const bare = gnu?.name.trim() ? undefined : bareDigestOf(text);
    if (gnu || (this.strict && bare)) {
      this.endContext();
      this.taker.claim({
        line,
        gnu,
        bare,
        loose: () => (this.strict ? undefined : readLoosely(text)),
      });
    } else if (this.strict || text.length > LONGEST_LOOSE_LINE) {
      this.taker.skip({ line, algorithm: otherAlgorithmOf(text) });
    } else if (endsInGroup(text)) {
      this.wrapped = { text, line };
    } else {
      this.read(text, line);
    }
  }

  end(): void {
    this.endWrapped();
    this.endContext();
  }

  private endWrapped(): void {
    if (this.wrapped) this.read(this.wrapped.text, this.wrapped.line);
    this.wrapped = undefined;
  }

  private read(text: Name, line: number): void {
    const loose = readLoosely(text);
    if (loose?.likeliest) {
      this.endContext();
      this.taker.claim({ line, loose: () => loose });
    } else if (loose) {
      this.takeNameless(loose.digest, text, line);
    } else {
      const algorithm = otherAlgorithmOf(text);
      const isProse = algorithm !== undefined || !/[0-9a-f]{12}|\w\.[a-z]/i.test(text);
      this.context.push({ ...readNameLine(text), line, algorithm, isProse });
      if (this.context.length > REACH || this.hasLabelledName()) this.endBlock();
      if (this.context.length > REACH) this.taker.skip(this.context.shift() as Context);
    }
  }

  private hasLabelledName(): boolean {
    return this.context.some(({ rank }) => rank === 2);
  }

  private takeNameless(digest: string, text: Name, line: number): void {
    // A block may give its digest twice, in hex and in base64.
    const isRespelled = digest === this.lastNameless?.digest && text !== this.lastNameless.text;
    if (isRespelled && this.context.every(({ rank }) => rank === 0)) return;
    this.endBlock();
    this.nameless = { line, digest, bare: bareDigestOf(text) };
    this.lastNameless = { digest, text };
    if (this.hasLabelledName()) this.endBlock();
  }

  /** Gives the waiting digest the best name: by rank, then the nearest before it, then after. */
  private endBlock(): void {
    if (!this.nameless) return;
    const { line, digest, bare } = this.nameless;
    const distance = (other: Context): number =>
      other.line < line ? line - other.line : other.line;
    const ranked = this.context
      .filter((other) => other.line <= line + 1 || other.rank > 0)
      .sort((a, b) => b.rank - a.rank || distance(a) - distance(b));
    const [best] = ranked;
    const readings = (best?.names ?? []).map((name) => ({ digest, name, layout: BLOCK }));
    // A line that does not look like a name counts if its file exists, or other blocks' do.
    const likeliest = best?.rank ? readings[0] : undefined;
    const end = Math.max(line, likeliest ? best.line : 0);
    for (const other of this.context) {
      if (other.line < end && !(other === best && likeliest)) this.taker.skip(other);
    }
    this.context = this.context.filter((other) => other.line > end);
    this.nameless = undefined;
    this.taker.claim({ line, bare, loose: () => ({ digest, readings, likeliest }) });
  }

  private endContext(): void {
    this.endBlock();
    for (const other of this.context.splice(0)) this.taker.skip(other);
  }
}
