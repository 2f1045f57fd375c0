// Works the page of an example uploader as a user would.
import { expect } from 'vitest';

/** Only a page that hangs should reach this. A slow machine needs minutes to upload a gigabyte. */
export const PATIENCE_MS = 480_000;

/** Runs in the page, and lets a test change or cut short the waits of half a second or more. */
function takeOverTimers() {
  const { setTimeout: set, clearTimeout: clear } = window;
  window.timers = new Map();
  // The pauses between retries are shortened from the start. The time limit is not.
  window.delayOf = (ms) => (ms <= 5000 ? 50 : ms * 100);
  window.clearTimeout = (id) => {
    window.timers.delete(id);
    clear(id);
  };
  window.setTimeout = (callback, ms) => {
    if (!(ms >= 500)) return set(callback, ms);
    const fire = () => {
      window.clearTimeout(id);
      callback();
    };
    const id = set(fire, window.delayOf(ms));
    window.timers.set(id, fire);
    return id;
  };
}

export function controlsOf(page, url) {
  const text = (id) => page.evaluate(`document.querySelector('#${id}').textContent`);
  const status = () => text('status');
  const shows = (pattern) => expect.poll(status, { timeout: PATIENCE_MS }).toMatch(pattern);
  const outcome = () => shows(/^(Uploaded|Failed|Cancelled|Too late)/).then(status);
  return {
    text,
    shows,
    outcome,
    progress: () => page.evaluate("document.querySelector('#progress').value"),
    async load() {
      await page.goto(url);
      await shows(/^Pick/);
      await page.evaluate(takeOverTimers);
    },
    setTimers: (delayOf) => page.evaluate(`void (window.delayOf = ${delayOf})`),
    fireTimers: () => page.evaluate('[...timers.values()].forEach((fire) => fire())'),
    pick: async (path) => (await page.$('#file')).uploadFile(path),
    click: (id) => page.evaluate(`document.querySelector('#${id}').click()`),
    async place() {
      const shown = await outcome();
      expect(shown).toMatch(/^Uploaded: /);
      return shown.slice('Uploaded: '.length);
    },
  };
}
