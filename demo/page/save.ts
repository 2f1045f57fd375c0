// The list as a file that `md5sum -c` accepts.
import type { Item } from './item.js';

function lineFor({ md5, path }: Item): string {
  // md5sum would take a bare dash for standard input.
  const name = path === '-' ? './-' : path;
  const escaped = name.replace(/\\/g, '\\\\').replace(/\n/g, '\\n').replace(/\r/g, '\\r');
  return `${escaped === name ? '' : '\\'}${md5}  ${escaped}\n`;
}

export function saveList(items: Item[]): void {
  const href = URL.createObjectURL(
    new Blob(items.map(lineFor), { type: 'application/octet-stream' }),
  );
  Object.assign(document.createElement('a'), { href, download: 'checksums.md5' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
