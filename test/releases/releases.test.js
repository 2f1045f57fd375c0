// Runs the same scenarios on the last two releases and on the working tree, and compares them.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { run } from '../support/system.js';
import { ACCEPTED_DIFFERENCES } from './accepted-differences.js';
import { projectOf, RELEASES, WORKING_TREE } from './builds.js';
import { faultsOf, wrongResultsOf } from './compare.js';

const AREAS = readdirSync('test/releases/areas').map((file) => file.replace('.js', ''));
/** In these, some differences from the reference are intended, such as the drop-ins' exceptions. */
const AREAS_WITH_EXCEPTIONS = ['command', 'drop-ins', 'types'];

/** The results are also left in the build's folder, for whoever looks into a failure. */
function resultsOf(area, build) {
  const args = ['--import', 'tsx', 'test/releases/run.js', area, projectOf(build)];
  const results = JSON.parse(run(process.execPath, args));
  mkdirSync(join(projectOf(build), 'results'), { recursive: true });
  writeFileSync(join(projectOf(build), `results/${area}.json`), JSON.stringify(results, null, 1));
  return results;
}

describe.each(AREAS)('%s', (area) => {
  let workingTree;
  beforeAll(() => {
    workingTree = resultsOf(area, WORKING_TREE);
  });

  // A comparison misses a fault that the releases had too.
  if (!AREAS_WITH_EXCEPTIONS.includes(area)) {
    test('the working tree agrees with the outside reference', () => {
      expect(wrongResultsOf(workingTree)).toEqual([]);
    });
  }

  test.each(RELEASES)('what $version did still holds', ({ version, commit }) => {
    const release = resultsOf(area, commit);
    const accepted = ACCEPTED_DIFFERENCES.filter(
      (entry) => entry.area === area && entry.versions.includes(version),
    );
    // Two builds on which every scenario failed would agree too.
    const right = Object.values(release).filter(({ isRight }) => isRight);
    expect(right.length).toBeGreaterThan(10);
    expect(faultsOf(release, workingTree, accepted)).toEqual([]);
  });
});

test('each accepted difference is about an area and a release that are compared', () => {
  for (const { area, versions } of ACCEPTED_DIFFERENCES) {
    expect(AREAS).toContain(area);
    expect(RELEASES.map(({ version }) => version)).toEqual(expect.arrayContaining(versions));
  }
});
