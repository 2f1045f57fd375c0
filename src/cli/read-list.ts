// Reads a checksum list, and finds the file that each of its entries means.
import type { Resolved } from '../checksum-files/findings.js';
import { ChecksumFileReader } from '../checksum-files/reader.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { baseName } from '../checksum-files/text/paths.js';
import { FileReader } from '../node/file-reader.js';
import { WHOLE } from '../sources/reader.js';
import type { Disk } from './disk.js';
import { sourceOf } from './names.js';
import type { Settings } from './settings.js';
import { statOfStream } from './standard-streams.js';

/** A list is parsed this many bytes at a time, so that short lines never make a large array. */
const STEP = 2 ** 14;

function hasInput(): boolean | 'perhaps' {
  const input = statOfStream(0);
  if (!input || input.isCharacterDevice()) return false;
  // A parent program connects a socket whether or not it has anything to send.
  return input.isSocket() ? 'perhaps' : true;
}

/** A bare digest in NAME.md5 means the file beside the list, unless a root says where files are. */
function bareNameOf(list: ByteString, root: ByteString | undefined): ByteString | undefined {
  const beside = /.\.md5$/is.test(list) ? list.slice(0, -'.md5'.length) : undefined;
  const name = beside && root !== undefined ? baseName(beside) : beside;
  return name === '-' ? './-' : name;
}

export async function* readList(
  list: ByteString,
  disk: Disk,
  { strict, root, stripComponents }: Settings,
): AsyncGenerator<Resolved[]> {
  const reader = new ChecksumFileReader({
    files: disk,
    strict,
    bareName: bareNameOf(list, root),
    place: { path: list, isBesideFiles: () => disk.holdsList(), hasInput },
    cutsPaths: root !== undefined && !stripComponents,
  });
  const file = new FileReader(sourceOf(list), WHOLE);
  try {
    for (let chunk = await file.read(); chunk; chunk = await file.read()) {
      for (let at = 0; at < chunk.length; at += STEP) {
        yield reader.read(chunk.subarray(at, at + STEP), false);
        if (reader.isBinary) return;
      }
    }
    yield reader.read(new Uint8Array(0), true);
  } finally {
    await file.close();
  }
}
