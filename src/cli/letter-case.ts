// Notices a file whose name on the disk has another letter case than its name in a list.
import { lstatSync } from 'node:fs';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { pathOf, realNameOf, textOfName } from './names.js';
import { withSlashes } from './windows.js';

/** On these systems, a name can open a file that is spelled in another way. */
const IGNORES_SPELLING = process.platform === 'win32' || process.platform === 'darwin';

/** Returns the real path on such a system. A link stays as it is, since it is a file of its own. */
export function asOnDisk(path: ByteString): ByteString {
  if (!IGNORES_SPELLING) return path;
  try {
    return withSlashes(lstatSync(pathOf(path)).isSymbolicLink() ? path : realNameOf(path));
  } catch {
    return withSlashes(path);
  }
}

function isOtherCase(first: ByteString, second: ByteString | undefined): boolean {
  if (second === undefined || first === second) return false;
  const [one, other] = [first, second].map((name) => textOfName(name).normalize());
  return one !== other && one.toLowerCase() === other.toLowerCase();
}

/** Whether two paths have a name in different letter cases. They are compared from their ends. */
export function differInCase(first: ByteString, second: ByteString): boolean {
  const [names, others] = [first, second].map((path) => path.split(/[\\/]/).reverse());
  return names.some((name, n) => isOtherCase(name, others[n]));
}

/** Returns the path with each of its names in the letter case that the disk has. */
export function inCaseOfDisk(path: ByteString): ByteString {
  if (!IGNORES_SPELLING) return path;
  const [names, real] = [path, asOnDisk(path)].map((each) => each.split('/').reverse());
  return names
    .map((name, n) => (isOtherCase(name, real[n]) ? real[n] : name))
    .reverse()
    .join('/');
}
