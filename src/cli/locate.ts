// Finds a listed file whose name was written on another system.
import { lstatSync, readdirSync } from 'node:fs';
import { isAscii, type Name, nameOf, pathOf, textOf } from './names.js';

/** Windows-1252 from 0x80 to 0x9f. Some releases of Node decode these as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const MOST_FOLDERS_KEPT = 32;
const folders = new Map<Name, Map<string, Name>>();

export interface Located {
  readonly path: Name;
  /** The name as it was written, but as UTF-8 if it was found as Windows-1252. */
  readonly shown: Name;
}

function exists(name: Name): boolean {
  try {
    return lstatSync(pathOf(name), { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    // macOS refuses a name that is not UTF-8. Any other fault is the file's own, to be reported.
    return !/^(EILSEQ|ENAMETOOLONG)$/.test(`${(error as NodeJS.ErrnoException).code}`);
  }
}

function composedNamesIn(folder: Name): Map<string, Name> {
  let names = folders.get(folder);
  if (names) return names;
  names = new Map();
  try {
    for (const name of readdirSync(pathOf(folder || '.'), 'latin1')) {
      if (!isAscii(name)) names.set(textOf(name)?.normalize() ?? '', name);
    }
  } catch {
    // Then nothing in it is found.
  }
  if (folders.size === MOST_FOLDERS_KEPT) folders.clear();
  folders.set(folder, names);
  return names;
}

/** Each folder on the way may compose its accents differently. */
function recompose(name: Name): Name {
  let path = '';
  for (const part of name.split(/(?<=\/)/)) {
    const [, bare, slash] = /^(.*?)(\/?)$/s.exec(part) as RegExpExecArray;
    const keep = isAscii(bare) || exists(path + bare);
    path += keep
      ? part
      : (composedNamesIn(path).get(textOf(bare)?.normalize() ?? '/') ?? bare) + slash;
  }
  return path;
}

function asUtf8(name: Name): Name {
  if (textOf(name) !== undefined) return name;
  return nameOf(name.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]));
}

/** The name exactly as written comes first, and is also the answer if nothing is found. */
export function locate(name: Name): Located {
  if (/[\\\x80-\xff]/.test(name) && !exists(name)) {
    for (const shown of new Set([name, asUtf8(name)])) {
      for (const spelling of new Set([shown, shown.replaceAll('\\', '/')])) {
        const path = recompose(spelling);
        if (exists(path)) return { path, shown };
      }
    }
  }
  return { path: name, shown: name };
}
