// Checks of what a client sends. A server can trust none of it.
const MAX_FILE_GIB = 50;

export type Fields = Record<string, unknown>;

/** The page chooses the id, so a lost answer cannot leave an upload that it does not know of. */
export interface Upload {
  id: string;
  name: string;
  size: number;
}

/** Sending the same request again would not help. The message is written for the user. */
export class Refusal extends Error {}

export function checkText(name: string, value: unknown, pattern: RegExp, rule = 'valid'): string {
  if (typeof value === 'string' && pattern.test(value)) return value;
  throw new Refusal(`The ${name} must be ${rule}.`);
}

export function checkCount(
  name: string,
  value: unknown,
  max: number,
  rule = `0 to ${max}`,
): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= max)
    return value;
  throw new Refusal(`The ${name} must be ${rule}.`);
}

const NAME_RULE = '1 to 200 characters long, with no slash, backslash or control character';

export const checkUpload = ({ id, name, size }: Fields): Upload => ({
  id: checkText('id', id, /^[0-9a-f-]{36}$/),
  name: checkText("file's name", name, /^(?!\.\.?$)[^/\\\p{Cc}\p{Cs}]{1,200}$/u, NAME_RULE),
  size: checkCount("file's size", size, MAX_FILE_GIB * 2 ** 30, `at most ${MAX_FILE_GIB} GiB`),
});

/** Returns the digest in hex. */
export const checkBase64Digest = (value: unknown): string =>
  Buffer.from(checkText('digest', value, /^[A-Za-z0-9+/]{22}==$/), 'base64').toString('hex');

/** An empty file has one empty part. */
const partCountOf = (size: number, partSize: number): number =>
  Math.max(1, Math.ceil(size / partSize));

/** Returns the part's index, and the length that it must have. */
export function checkPart(
  value: unknown,
  size: number,
  partSize: number,
): { index: number; length: number } {
  const index = checkCount('index', value, partCountOf(size, partSize) - 1);
  return { index, length: Math.min(partSize, size - index * partSize) };
}

/** Returns the digest of each part, in hex. */
export function checkDigests(value: unknown, size: number, partSize: number): string[] {
  const count = partCountOf(size, partSize);
  if (Array.isArray(value) && value.length === count) return value.map(checkBase64Digest);
  throw new Refusal(`There must be ${count} digests.`);
}
