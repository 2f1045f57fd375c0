// npm run bench:lists: how the time to read a checksum file grows with its size, in every format.
import { cpus } from 'node:os';
import { md5 } from 'md5-turbo';
import { parseChecksums } from 'md5-turbo/lists';

const SIZES = [2 ** 20, 10 * 2 ** 20];

const hex = (n: number): string => md5(`${n}`);
const base64 = (n: number): string => md5(`${n}`, { format: 'base64' });
const escaped = (n: number): string => base64(n).replaceAll('=', '\\u003d').replaceAll('/', '\\/');

type Writer = [head: string, row: (n: number) => string, foot?: string];

const FORMATS: Record<string, Writer> = {
  'md5sum lines': ['', (n) => `${hex(n)}  dir/${n}.bin\n`],
  'Name and digest': ['', (n) => `dir/${n}.bin: ${hex(n)}\n`],
  'Labelled blocks': ['', (n) => `File: ${n}.bin\nSize: 3\nMD5: ${hex(n)}\n\n`],
  'YAML items': ['files:\n', (n) => `- path: ${n}.bin\n  md5: ${hex(n)}\n`],
  CSV: ['id,file,md5\n', (n) => `${hex(-n)},${n}.bin,${hex(n)}\n`],
  'CSV without a header': ['', (n) => `${n}.bin,3,${hex(n)}\n`],
  'JSON map': ['{', (n) => `"${n}.bin":"${hex(n)}",`, '}'],
  'JSON, equal files': ['[', (n) => `{"name":"${n}.bin","md5":"${hex(0)}"},`, ']'],
  'JSON with escapes': ['[', (n) => `{"name":"${n}.bin","md5":"${escaped(n)}"},`, ']'],
  'JSON without names': ['[', (n) => `{"md5":"${hex(n)}","size":3},`, ']'],
  'JSON Lines': ['', (n) => `{"name":"${n}.bin","md5":"${hex(n)}"}\n`],
  'XML with entities': [
    '<a>',
    (n) => `<f name="${n}.bin" md5="${base64(n).replaceAll('=', '&#61;')}"/>`,
    '</a>',
  ],
  Prose: ['', (n) => `On day ${n} the ship left the harbour, and nobody saw it again.\n`],
  'CSV that is no list': ['id,city,day,amount\n', (n) => `${n},Lisbon,2026-01-02,${n % 997}.50\n`],
};

function secondsFor([head, row, foot = '']: Writer, size: number): number {
  let text = head;
  for (let n = 1; text.length < size; n++) text += row(n);
  const bytes = Buffer.from(text + foot);
  const start = performance.now();
  parseChecksums(bytes);
  return (performance.now() - start) / 1000;
}

console.log(`${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Format | 1 MiB | 10 MiB | Ratio |\n| --- | --- | --- | --- |');
for (const [name, writer] of Object.entries(FORMATS)) {
  secondsFor(writer, SIZES[0] / 4);
  const [small, large] = SIZES.map((size) => secondsFor(writer, size));
  console.log(
    `| ${name} | ${small.toFixed(2)} s | ${large.toFixed(2)} s | ${(large / small).toFixed(1)} |`,
  );
}
