// The files that the command's operands stand for.
import type { BigIntStats, Dirent } from 'node:fs';
import { fstatSync, readdirSync, statSync } from 'node:fs';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { releaseDescriptor, withDescriptor } from '../node/descriptor.js';
import type { Target } from './digests.js';
import { pathOf } from './names.js';
import { statOfStream } from './standard-streams.js';

function statOf(name: ByteString): BigIntStats | NodeJS.ErrnoException {
  try {
    return statSync(pathOf(name), { bigint: true });
  } catch (error) {
    return error as NodeJS.ErrnoException;
  }
}

/** A list that holds itself could never verify. */
function isOutput(name: ByteString, output: BigIntStats): boolean {
  const stats = statOf(name);
  return !(stats instanceof Error) && stats.ino === output.ino && stats.dev === output.dev;
}

/** Links to folders are not followed. What would stall, such as a pipe, is passed over. */
function isHashed(name: ByteString, entry: Dirent<Buffer>): boolean {
  if (!entry.isSymbolicLink()) return entry.isFile();
  const stats = statOf(name);
  return stats instanceof Error ? stats.code !== 'ELOOP' : stats.isFile();
}

/** Last first. A folder's name ends in a slash, so that whole paths come out in byte order. */
async function entriesOf(folder: ByteString): Promise<Target[]> {
  const options = { encoding: 'buffer', withFileTypes: true } as const;
  const entries = await withDescriptor(() => readdirSync(pathOf(folder), options));
  releaseDescriptor();
  const targets: Target[] = [];
  for (const entry of entries) {
    const name = folder + entry.name.toString('latin1');
    if (entry.isDirectory()) targets.push({ name: `${name}/` });
    else if (isHashed(name, entry)) targets.push({ name, isRegular: entry.isFile() });
  }
  return targets.sort((a, b) => (a.name < b.name ? 1 : -1));
}

export async function* targetsOf(
  operands: ByteString[],
  recursive?: boolean,
): AsyncGenerator<Target> {
  for (const operand of operands) {
    const stats = recursive && operand !== '-' ? statOf(operand) : undefined;
    if (!stats || stats instanceof Error || !stats.isDirectory()) {
      yield { name: operand };
      continue;
    }
    const output = statOfStream(1)?.isFile() && fstatSync(1, { bigint: true });
    // C: is that drive's current folder, and C:/ its top.
    const isDrive = process.platform === 'win32' && /^[a-z]:$/i.test(operand);
    const root = operand.replace(/\/?$/, isDrive ? './' : '/');
    const stack: Target[] = [{ name: root }];
    for (let target = stack.pop(); target; target = stack.pop()) {
      const { name } = target;
      if (!name.endsWith('/')) {
        if (!output || !isOutput(name, output)) yield target;
        continue;
      }
      try {
        for (const entry of await entriesOf(name)) stack.push(entry);
      } catch (error) {
        yield { name: name === root ? operand : name.slice(0, -1), error };
      }
    }
  }
}
