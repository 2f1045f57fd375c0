// Each upload has a folder of its own for its parts, so two uploads of one file cannot disturb each
// other. A finished file is named after its MD5.
import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Md5 } from 'md5-turbo';
import { md5Transform } from 'md5-turbo/node';
import {
  checkBase64Digest,
  checkDigests,
  checkPart,
  checkText,
  checkUpload,
  type Fields,
  Refusal,
} from '../common/checks.ts';
import type { Started } from '../common/parts.ts';
import { serve } from '../common/serve.ts';

const PART_SIZE = 4 * 2 ** 20;
const FILES = join(process.env.UPLOADS ?? 'uploads', 'files');
const PARTS = join(process.env.UPLOADS ?? 'uploads', 'parts');

const checkMd5 = (md5: unknown): string => checkText('md5', md5, /^[0-9a-f]{32}$/);

/** A file of another size is damaged, or is not this one. */
async function isStored(md5: string, size: unknown): Promise<boolean> {
  const stats = await stat(join(FILES, md5)).catch(() => undefined);
  return stats?.size === size;
}

/** The size is part of the name, so parts that were checked against one size never count for another. */
function folderOf(fields: Fields): string {
  const { id, size } = checkUpload(fields);
  return join(PARTS, `${id}.${size}`);
}

// A part that is still arriving may add a file while the folder is being removed.
const remove = (folder: string): Promise<void> =>
  rm(folder, { recursive: true, force: true, maxRetries: 5 });

/** The data gets its final path only if it has arrived whole, with this digest. */
async function store(
  data: AsyncIterable<Uint8Array>,
  md5: string,
  folder: string,
  path: string,
): Promise<void> {
  if (!existsSync(folder)) throw new Refusal('The upload is gone. Pick the file again.');
  const temporary = join(folder, randomUUID());
  const hasher = new Md5();
  try {
    await pipeline(data, md5Transform(hasher), createWriteStream(temporary));
    if (hasher.hexdigest() !== md5)
      throw new Refusal(
        'The data does not match its digest. If you edited the file, pick it again.',
      );
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}

async function start(fields: Fields): Promise<Started & { hasFile: boolean }> {
  const folder = folderOf(fields);
  if (await isStored(checkMd5(fields.md5), fields.size)) {
    await remove(folder);
    return { hasFile: true, partSize: PART_SIZE, stored: {} };
  }
  await mkdir(folder, { recursive: true });
  // A part is named after its index and its digest. A temporary file has no dot in its name.
  const parts = (await readdir(folder)).filter((name) => name.includes('.'));
  const stored = Object.fromEntries(parts.map((name) => name.split('.')));
  return { hasFile: false, partSize: PART_SIZE, stored };
}

async function receivePart(query: Fields, request: IncomingMessage): Promise<object> {
  const size = Number(query.size);
  const folder = folderOf({ ...query, size });
  const { index, length } = checkPart(Number(query.index || Number.NaN), size, PART_SIZE);
  const md5 = checkBase64Digest(request.headers['content-md5']);
  if (request.headers['content-length'] !== `${length}`)
    throw new Refusal(`The part must have ${length} bytes.`);
  await store(request, md5, folder, join(folder, `${index}.${md5}`));
  return {};
}

async function complete(fields: Fields): Promise<object> {
  const folder = folderOf(fields);
  const md5 = checkMd5(fields.md5);
  const digests = checkDigests(fields.digests, checkUpload(fields).size, PART_SIZE);
  async function* joinParts(): AsyncGenerator<Uint8Array> {
    for (const [index, digest] of digests.entries()) {
      const part = join(folder, `${index}.${digest}`);
      if (!existsSync(part))
        throw new Refusal(`Part ${index} has not arrived. Pick the file again.`);
      yield* createReadStream(part);
    }
  }
  try {
    if (!(await isStored(md5, fields.size)))
      await store(joinParts(), md5, folder, join(FILES, md5));
  } catch (error) {
    // An earlier request, whose answer was lost, may have finished the file meanwhile.
    if (!(await isStored(md5, fields.size))) throw error;
  }
  await remove(folder);
  return {};
}

async function cancel(fields: Fields): Promise<object> {
  // A file that is being joined is in this folder too. So after this it is stored, or never will be.
  await remove(folderOf(fields));
  const md5 = fields.checksum === undefined ? undefined : checkMd5(fields.checksum);
  return md5 && (await isStored(md5, fields.size)) ? { place: md5 } : {};
}

await mkdir(FILES, { recursive: true });
await mkdir(PARTS, { recursive: true });
await serve(new URL('page.ts', import.meta.url), {
  'POST /start': start,
  'PUT /part': receivePart,
  'POST /complete': complete,
  'POST /cancel': cancel,
});
