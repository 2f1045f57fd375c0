// The command with `--expect`.
import type { Settings } from './arguments.js';
import { sizeOf } from './digests.js';
import { complainOf } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { printOutcome, printVerdict, verdictsOn } from './verdicts.js';

/** Resolves to whether the one file has the digest. */
export async function expectDigest(expected: string, settings: Settings): Promise<boolean> {
  const [name] = settings.files;
  const bar = new ProgressBar(settings.verbosity !== 'status', () => [sizeOf(name)]);
  const check = { name, shown: name, expected };
  let matches = false;
  for await (const { digest: verdict, error } of verdictsOn([check], settings, bar)) {
    if (verdict) {
      printVerdict(verdict, settings);
      matches = verdict.matches;
    } else {
      complainOf(name, error);
      printOutcome(check, 'FAILED open or read', settings);
    }
  }
  bar.close();
  return matches;
}
