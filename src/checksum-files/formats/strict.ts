// Strict mode: the lines that `md5sum` takes, and a bare digest in NAME.md5.
import { type Emit, entryOf, type FormatReader, malformed } from '../findings.js';
import { otherAlgorithmOf } from '../text/algorithms.js';
import type { ByteString } from '../text/byte-string.js';
import { bareDigestOf, GnuReader } from './gnu-line.js';

export function strictFormat(emit: Emit, isBare: (blanks: ByteString) => boolean): FormatReader {
  const reader = new GnuReader();
  return {
    take(text, line) {
      if (text === '' || text[0] === '#' || text[0] === ';') return;
      const gnu = reader.read(text);
      const bare = !gnu?.name.trim() && isBare(gnu?.name ?? '') ? bareDigestOf(text) : undefined;
      if (bare) emit(entryOf(line, bare));
      else if (gnu) emit({ kind: 'entry', line, ...gnu, isGnu: true });
      else emit(malformed(line, { algorithm: otherAlgorithmOf(text) }));
    },
    end() {},
  };
}
