// node run.js AREA PROJECT [PATTERN]: runs an area's scenarios on the build that is installed in the
// project, and prints what each observed. With a pattern, only those whose names match it are run.
//
// A scenario has these properties:
// - `name`.
// - `run`, which returns an object of plain data. Each of its fields is compared.
// - `isRight`, where an outside reference says what that data should be.
// - `isTolerable`, where a result that is not right may still be harmless, as a refusal is.
// - `since`, the first version that has the feature, if a compared release lacks it.
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const [area, folder, pattern = ''] = process.argv.slice(2);
const project = resolve(folder);
const scratch = mkdtempSync(join(tmpdir(), 'md5-turbo-releases-'));
const build = {
  project,
  require: createRequire(join(project, 'package.json')),
  cli: join(project, 'node_modules/md5-turbo/dist/cli.cjs'),
  newFolder: () => mkdtempSync(join(scratch, 'scenario-')),
};
const { version } = build.require('md5-turbo/package.json');
const { scenarios, AT_ONCE = 1 } = await import(`./areas/${area}.js`);

async function* chosenScenarios() {
  for await (const scenario of scenarios(build)) {
    const { name, since = version } = scenario;
    const hasFeature = version.localeCompare(since, 'en', { numeric: true }) >= 0;
    if (hasFeature && new RegExp(pattern).test(name)) yield scenario;
  }
}

const waiting = chosenScenarios();
const results = {};

async function work() {
  for await (const { name, run, isRight, isTolerable } of waiting) {
    const observed = await run();
    if (name in results) throw new Error(`Two scenarios are called "${name}".`);
    results[name] = { observed };
    results[name].isRight = await isRight?.(observed);
    results[name].isTolerable = isTolerable?.(observed);
  }
}

await Promise.all(Array.from({ length: AT_ONCE }, work));
rmSync(scratch, { recursive: true, force: true });
process.stdout.write(JSON.stringify(results), () => process.exit());
