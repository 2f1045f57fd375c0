// Splits arguments as GNU's getopt does. Node's own parser needs Node 18, and time to load.

export interface Token {
  /** The argument that it came from. */
  readonly written: string;
  /** Without its dashes. Undefined for an operand. */
  readonly name?: string;
  readonly isLong?: boolean;
  readonly value?: string | undefined;
}

/** A long option that `takesValue` and has no `=` takes the next argument. No short one has a value. */
export function tokensOf(args: string[], takesValue: (name: string) => boolean): Token[] {
  const tokens: Token[] = [];
  let isPastOptions = false;
  for (let at = 0; at < args.length; at++) {
    const written = args[at];
    if (isPastOptions || written[0] !== '-' || written === '-') {
      tokens.push({ written });
    } else if (written === '--') {
      isPastOptions = true;
    } else if (written[1] === '-') {
      const [, name, value] = /^--(.[^=]*)(?:=(.*))?$/s.exec(written) as string[];
      tokens.push({
        written,
        name,
        isLong: true,
        value: value ?? (takesValue(name) ? args[++at] : undefined),
      });
    } else {
      for (const name of written.slice(1)) tokens.push({ written, name });
    }
  }
  return tokens;
}
