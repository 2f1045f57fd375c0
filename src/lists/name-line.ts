// A line without a digest, which may name the file for a digest nearby.
import { NAME_LABEL, unwrap } from './columns.js';
import type { Name } from './names.js';
import { hasExtension, trimName, wordCount } from './names.js';

export interface NameLine {
  /** The likeliest first. */
  readonly names: Name[];
  /** 2 if the line says that it names a file, 1 if it looks like a name, and otherwise 0. */
  readonly rank: number;
}

const MOST_WORDS = 10;

/** Every run of words, the longest first, for a heading in a language that we do not know. */
function runsOfWords(text: Name): Name[] {
  const words = text.split(' ');
  const runs: Name[] = [];
  for (let count = words.length; count > 0 && words.length <= MOST_WORDS; count--) {
    for (let at = 0; at + count <= words.length; at++) {
      runs.push(words.slice(at, at + count).join(' '));
    }
  }
  return runs;
}

export function readNameLine(line: Name): NameLine {
  const text = trimName(line);
  if (NAME_LABEL.test(text)) return { names: [unwrap(text)], rank: 2 };
  const heading = trimName(text.replace(/(?:\)?:|\xef\xbc\x9a)$/, ''));
  // As in "MD5 hash of NAME:".
  if (heading !== text && /md5|hash/i.test(heading) && wordCount(heading) > 1) {
    const runs = runsOfWords(heading).filter((run) => !/^(md5|hash)$/i.test(run));
    const name =
      / (?:of|for|von|de|di|van)(?: file| Datei| fichier)? (.+)$/s.exec(heading)?.[1] ??
      runs.filter(hasExtension).pop();
    if (name) return { names: [unwrap(name), ...runs], rank: 2 };
  }
  const name = unwrap(
    heading
      .replace(/^\[(.*)\]$/s, '$1')
      .replace(/^[-*] /, '')
      .replace(/: \{$/, ''),
  );
  return { names: [name], rank: Number(hasExtension(name) && !/: /.test(name)) };
}
