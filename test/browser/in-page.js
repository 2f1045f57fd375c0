// Bundled and loaded by the test pages.
import * as api from 'md5-turbo';
import * as workers from 'md5-turbo/worker';
import { runHot } from '../core/hot.js';
import { EVERY_LENGTH, TABLE } from '../core/table.js';

Object.assign(globalThis, {
  api,
  workers,
  runHot,
  runTable: () => TABLE.map(([name, compute]) => [name, compute(api)]),
  everyLength: () => [EVERY_LENGTH.map(api.md5), api.md5Many(EVERY_LENGTH)],
  picked: () => document.querySelector('input').files[0],
  allPicked: () => document.querySelector('input').files,
  digestsOf: async (results) => {
    const digests = [];
    for await (const { digest, error } of results) digests.push(digest ?? error.name);
    return digests;
  },
});

// Here, since what a test evaluates is exempt from the page's policy.
globalThis.engineAtLoad = api.getEngine();
