// What the two benchmarks in browsers share.
import { build } from 'esbuild';
import type { Browser } from 'puppeteer-core';
import type { BrowserName } from '../test/support/browsers.js';

export const NAMES = { chromium: 'Chromium', firefox: 'Firefox', webkit: 'WebKitGTK' };

export async function bundled(entry: string): Promise<string> {
  const options = { entryPoints: [entry], bundle: true, format: 'esm' as const };
  return (await build({ ...options, write: false })).outputFiles[0].text;
}

export async function titleOf(name: BrowserName, browser: Browser): Promise<string> {
  return `${NAMES[name]} ${/\d+(\.[1-9]\d)?/.exec(await browser.version())?.[0]}`;
}
