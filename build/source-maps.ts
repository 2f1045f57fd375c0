// Makes a source map lead to lines, and not to each token. That is all that a stack trace needs, and
// the map then has a quarter of the size.
import { readFile, writeFile } from 'node:fs/promises';
import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';

/** A segment holds its generated column, and then the index of its source and its line there. */
const isSameLine = (segment: SourceMapSegment, other: SourceMapSegment | undefined): boolean =>
  segment[1] === other?.[1] && segment[2] === other?.[2];

export async function keepOnlyLines(path: string): Promise<void> {
  const map: { mappings: string } = JSON.parse(await readFile(path, 'utf8'));
  const lines = decode(map.mappings).map((segments) =>
    segments.filter((segment, n) => !isSameLine(segment, segments[n - 1])),
  );
  await writeFile(path, JSON.stringify({ ...map, mappings: encode(lines) }));
}
