// Operands on Windows, whose shells leave patterns to the program.
import { readdirSync } from 'node:fs';
import { type ByteString, decodeUtf8, encodeUtf8 } from '../checksum-files/text/byte-string.js';

/** Letter case does not count, as in the file system. */
function fits(pattern: string, name: string): boolean {
  const letters = [...name.toLowerCase()];
  // For each length, whether the pattern so far can cover that much of the name.
  let covers = [true, ...letters.map(() => false)];
  // As in cmd, *.* also takes names that have no dot.
  for (const char of pattern === '*.*' ? '*' : pattern.toLowerCase()) {
    const shortest = covers.indexOf(true);
    covers = covers.map((_, n) =>
      char === '*'
        ? shortest >= 0 && n >= shortest
        : n > 0 && covers[n - 1] && (char === '?' || char === letters[n - 1]),
    );
  }
  return covers[letters.length];
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || '.').sort();
  } catch {
    return [];
  }
}

function expand(pattern: string): string[] {
  const [drive] = /^([a-z]:)?/i.exec(pattern) as RegExpExecArray;
  const parts = pattern.slice(drive.length).split('/');
  const first = parts.findIndex((part) => /[*?]/.test(part));
  let paths = [
    drive +
      parts
        .slice(0, first)
        .map((part) => `${part}/`)
        .join(''),
  ];
  parts.slice(first).forEach((part, n) => {
    paths = paths.flatMap((path) => {
      const folder = n === 0 ? path : `${path}/`;
      const names = /^\.{0,2}$/.test(part)
        ? [part]
        : namesIn(folder).filter((name) => fits(part, name));
      return names.map((name) => folder + name);
    });
  });
  return paths;
}

/** With forward slashes, which verify anywhere. A pattern that fits nothing stays, to be reported. */
export function windowsOperands(operand: ByteString): ByteString[] {
  // Such a path is handed to the system as it is, and takes no forward slashes.
  if (/^\\\\[?.]\\/.test(operand)) return [operand];
  const portable = operand.replace(/\\/g, '/');
  const found = /[*?]/.test(portable) ? expand(decodeUtf8(portable) ?? portable) : [];
  return found.length > 0 ? found.map(encodeUtf8) : [portable];
}
