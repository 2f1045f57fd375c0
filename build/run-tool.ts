import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Runs a package's command, and fails if it does or if it warns. */
export function runTool(packageName: string, script: string, args: string[]): Promise<void> {
  const manifest = createRequire(import.meta.url).resolve(`${packageName}/package.json`);
  return new Promise((resolve, reject) => {
    execFile(
      process.execPath,
      [join(dirname(manifest), script), ...args],
      (error, stdout, stderr) => {
        if (error || /WARNING/.test(stdout + stderr))
          reject(new Error(stdout + stderr, { cause: error }));
        else resolve();
      },
    );
  });
}
