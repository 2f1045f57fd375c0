// The S3 example in Chromium, against a stand-in for the answers that only AWS gives.
import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { launch } from '../support/browsers.ts';
import { MIB, reference, sampleBytes, sleep } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';
import { startAwsStandIn } from './aws-stand-in.js';
import { controlsOf, PATIENCE_MS } from './upload-page.js';
import { post, startS3Example } from './upload-servers.js';

const bytes = sampleBytes(8 * MIB + 5);
const path = scratchFolder().write('video', bytes);
let bucket;
let server;
let browser;
let tab;

beforeAll(async () => {
  bucket = await startAwsStandIn();
  // The SDK's own retries would only add waits.
  server = await startS3Example(bucket.url, { AWS_MAX_ATTEMPTS: 1 });
  browser = await launch('chromium');
});
beforeEach(async () => {
  bucket.before = () => {};
  bucket.log.length = 0;
  bucket.uploads.clear();
  bucket.objects.clear();
  const page = await browser.newPage();
  tab = controlsOf(page, server.url);
  await tab.load();
  return () => page.close();
});
afterAll(() => Promise.all([browser, server, bucket].map((each) => each?.close())));

const countOf = (entry) => bucket.log.filter((each) => each === entry).length;

async function expectStored() {
  const key = await tab.place();
  expect(reference(bucket.objects.get(key).bytes)).toBe(reference(bytes));
}

/** Does `fault` for the first request of this action. */
function onFirst(action, fault) {
  bucket.before = (each, request) => {
    if (each !== action) return;
    bucket.before = () => {};
    return fault(request);
  };
}

/** Leaves the page failed, with both parts stored and the upload still open. */
async function failToComplete() {
  bucket.before = (action) => action === 'complete' && 'InternalError';
  await tab.pick(path);
  expect(await tab.outcome()).toMatch(/^Failed: The server failed.* Press Resume/);
  bucket.before = () => {};
  bucket.log.length = 0;
}

test.each([
  [0, 1],
  [1, 1],
  [1000, 1],
  [1001, 2],
  [2500, 3],
])('%i stored parts are listed in %i pages', async (count, pages) => {
  const upload = { id: randomUUID(), name: 'a', size: 2500 * 8 * MIB };
  const parts = new Map(Array.from({ length: count }, (_, index) => [index + 1, `${index}`]));
  bucket.uploads.set('open', { Key: `${upload.id}/a`, parts });
  // A listing that would never end fails instead.
  bucket.before = () => bucket.log.length > 10 && 'InternalError';
  const { uploadId, stored } = await (await post(`${server.url}start`, upload)).json();
  expect([uploadId, countOf('listParts 200')]).toEqual(['open', pages]);
  expect(Object.values(stored)).toEqual(
    Array.from(parts.values(), (part) => `"${reference(part)}"`),
  );
});

test('an error inside a 200 is no success, and a resume sends no part again', async () => {
  await failToComplete();
  expect(bucket.objects.size).toBe(0);
  await tab.click('resume');
  await expectStored();
  expect(bucket.log).toEqual(['listUploads 200', 'listParts 200', 'complete 200', 'head 200']);
});

test('an error inside a 200 that does not come again is overcome', async () => {
  onFirst('complete', () => 'InternalError');
  await tab.pick(path);
  await expectStored();
  expect(countOf('complete InternalError')).toBe(1);
});

test.each([
  ['a part', ({ upload }) => void upload.parts.delete(2), 3],
  ['the upload', ({ id }) => bucket.uploads.delete(id) && 'NoSuchUpload', 4],
])('if %s is gone at the end, a resume sends what is missing', async (_, lose, sent) => {
  onFirst('complete', lose);
  await tab.pick(path);
  expect(await tab.outcome()).toMatch(/^Failed: A part is missing.* Press Resume/);
  await tab.click('resume');
  await expectStored();
  expect(countOf('uploadPart 200')).toBe(sent);
});

test('an upload that is aborted while parts are sent is started anew', async () => {
  bucket.before = (action, { id }) => {
    if (action !== 'uploadPart') return;
    bucket.uploads.delete(id);
    return 'NoSuchUpload';
  };
  await tab.pick(path);
  expect(await tab.outcome()).toMatch(
    /^Failed: HTTP 404: The upload does not exist.* Press Resume/,
  );
  bucket.before = () => {};
  await tab.click('resume');
  await expectStored();
});

test('an upload that is listed, but is gone, is started anew', async () => {
  await failToComplete();
  onFirst('listParts', () => 'NoSuchUpload');
  await tab.click('resume');
  await expectStored();
  expect(countOf('create 200')).toBe(1);
});

test('an abort that gets NoSuchUpload counts as cancelled', async () => {
  await failToComplete();
  bucket.before = (action) => action === 'abort' && 'NoSuchUpload';
  await tab.click('cancel');
  expect(await tab.outcome()).toBe('Cancelled');
  expect(countOf('abort NoSuchUpload')).toBe(1);
});

test('a cancel while S3 is joining the parts says that the file is stored', async () => {
  let finish;
  onFirst('complete', () => new Promise((resolve) => (finish = resolve)));
  await tab.pick(path);
  await vi.waitFor(() => expect(finish).toBeDefined(), PATIENCE_MS);
  await tab.load();
  await tab.click('cancel');
  await sleep(500);
  finish();
  expect(await tab.outcome()).toMatch(/^Too late to cancel\. The file is stored: .*\/video$/);
});

test('a part whose URL has expired gets a new one', async () => {
  let expired;
  bucket.before = async (action, request) => {
    if (action !== 'uploadPart' || request.query.get('partNumber') !== '2') return;
    const signature = request.query.get('X-Amz-Signature');
    expired ??= signature;
    if (signature !== expired) return;
    request.now += 601_000;
    // URLs that are signed within one second are equal.
    await sleep(1000);
  };
  await tab.pick(path);
  await expectStored();
  expect(countOf('uploadPart AccessDenied')).toBe(1);
});
