// The command without `-c`.
import type { Result } from '../async/each.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { escapeName } from '../checksum-files/text/paths.js';
import { setEngine } from '../engine/choice.js';
import { md5FileParts } from '../node/file-parts.js';
import { FileReader } from '../node/file-reader.js';
import { hashParts, streamSource } from '../parts/driver.js';
import { WHOLE } from '../sources/reader.js';
import type { Settings } from './arguments.js';
import { digestsOf, sizeOf, type Target } from './digests.js';
import { pathOf, sourceOf } from './names.js';
import { print, printFileError } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { targetsOf } from './walk.js';

function lineFor(name: ByteString, digest: string, { tag, zero, mode }: Settings): ByteString {
  const written = zero ? name : escapeName(name);
  const line = tag
    ? `MD5 (${written}) = ${digest}`
    : `${digest} ${mode === 'binary' ? '*' : ' '}${written}`;
  return `${written === name ? '' : '\\'}${line}${zero ? '\0' : '\n'}`;
}

async function etagOf(
  { name, error }: Target,
  settings: Settings,
  bar: ProgressBar,
): Promise<string> {
  if (error) throw error;
  const { partSize, threshold, threads } = settings;
  const options = { partSize, threshold, onProgress: bar.nextCall() };
  const { etag } = await (name === '-'
    ? hashParts(
        streamSource(() => new FileReader(sourceOf('-'), WHOLE)),
        options,
      )
    : md5FileParts(pathOf(name), { ...options, threads }));
  return etag;
}

async function* etagsOf(
  targets: AsyncIterable<Target[]>,
  settings: Settings,
  bar: ProgressBar,
): AsyncGenerator<Result<Target>[]> {
  for await (const group of targets) {
    for (const input of group) {
      yield await etagOf(input, settings, bar).then(
        (digest) => [{ input, digest }],
        (error) => [{ input, error }],
      );
    }
  }
}

/** Starting and ending WebAssembly costs a process more than hashing this much without it. */
const TINY = 2 ** 14;

/** Resolves to whether every file could be read. */
export async function hashFiles(settings: Settings): Promise<boolean> {
  const [first, second] = settings.files;
  if (second === undefined && !settings.recursive && sizeOf(first) > 0 && sizeOf(first) < TINY)
    setEngine('js');
  const targets = (): AsyncIterable<Target[]> => targetsOf(settings.files, settings.recursive);
  const bar = new ProgressBar(true, async function* listSizes() {
    for await (const group of targets()) for (const { name } of group) yield sizeOf(name);
  });
  const results = settings.etag
    ? etagsOf(targets(), settings, bar)
    : digestsOf(targets(), settings, bar);
  let allRead = true;
  for await (const group of results) {
    for (const { input, digest, error } of group) {
      if (digest === undefined) printFileError(input.name, error);
      else print(lineFor(input.name, digest, settings));
      allRead &&= digest !== undefined;
    }
  }
  bar.close();
  return allRead;
}
