// Packs once for the whole tier.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'md5-turbo-pack-'));
  execFileSync('npm', ['pack', '--silent', '--pack-destination', folder]);
  provide('tarball', join(folder, readdirSync(folder)[0]));
  execFileSync('npx', ['tsx', 'build/drop-ins/pack.ts']);
  provide('version', JSON.parse(readFileSync('package.json')).version);
  return () => rmSync(folder, { recursive: true });
}
