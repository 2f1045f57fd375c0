// Checks a list against files that exist only in memory, which is far quicker than the command.
import { ChecksumFileReader } from '../../src/checksum-files/reader.ts';
import { reference } from '../support/reference.js';

/** `contents` is a Map from each file's path to its text. */
export function findingsOn(list, contents) {
  const isFolder = (name) => [...contents.keys()].some((path) => path.startsWith(`${name}/`));
  const files = {
    find(name) {
      const path = name.replace(/^\.\//, '');
      return contents.has(path) || isFolder(path) ? { path, shown: name } : undefined;
    },
    sizeOf: (path) => contents.get(path)?.length,
  };
  return new ChecksumFileReader({ files }).read(Buffer.from(list), true);
}

export function verifies(list, contents) {
  const findings = findingsOn(list, contents);
  const entries = findings.filter(({ kind }) => kind === 'entry');
  const matches = ({ found, digest }) =>
    contents.has(found?.path) && reference(contents.get(found.path)) === digest;
  return (
    entries.length > 0 && entries.every(matches) && findings.every(({ kind }) => kind !== 'fault')
  );
}

/** Returns what the list gets wrong, with its files intact and with each one damaged or missing. */
export function wrongVerdicts(list, files, bystanders = {}) {
  const check = (entries) => verifies(list, new Map([...Object.entries(bystanders), ...entries]));
  const intact = Object.entries(files);
  const wrong = check(intact) ? [] : ['intact files fail'];
  for (const [name] of intact) {
    const others = intact.filter(([other]) => other !== name);
    if (check(others)) wrong.push(`passes without ${name}`);
    if (check([...others, [name, 'damaged']])) wrong.push(`passes with ${name} damaged`);
  }
  return wrong;
}
