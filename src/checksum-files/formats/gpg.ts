// Joins the lines of `gpg --print-md`, which wraps a digest's groups onto the next line.
import type { FormatReader } from '../findings.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';

/**
 * Matches the end of a line that may be wrapped: a group of hex as in `a.txt: 90 01`, or a colon.
 */
const MAY_GO_ON = /[ :=][0-9A-F]{2,8}$|:$/;
/** Matches an indented line of hex groups, such as `       3C D2 4F B0`. */
const MORE_GROUPS = /^ +[0-9A-F]{2,8}(?: {1,2}[0-9A-F]{2,8})*$/;
const MAX_JOINED_LENGTH = 4096;

/** Passes lines on, with the wrapped ones joined. */
export function joiningWrappedLines(format: FormatReader): FormatReader {
  let held: { text: ByteString; line: number } | undefined;
  const release = (): void => {
    if (held) format.take(held.text, held.line);
    held = undefined;
  };
  return {
    take(text, line) {
      if (held && held.text.length < MAX_JOINED_LENGTH && MORE_GROUPS.test(text)) {
        held.text += ` ${trimBlanks(text)}`;
        return;
      }
      release();
      held = { text, line };
      if (!MAY_GO_ON.test(text.slice(-9))) release();
    },
    end() {
      release();
      format.end();
    },
  };
}
