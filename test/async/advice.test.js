// Every refusal of something that is or holds data has advice, and following it gives the right digest.
import * as fs from 'node:fs';
import { Readable } from 'node:stream';
import * as api from 'md5-turbo';
import blueimp from 'md5-turbo/compat/blueimp-md5';
import Spark from 'md5-turbo/compat/spark-md5';
import * as node from 'md5-turbo/node';
import * as workers from 'md5-turbo/worker';
import { describe, expect, test } from 'vitest';
import { ABC, collect } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const path = scratchFolder().write('abc', 'abc');
const file = () => new File(['abc'], 'abc.txt');
const stream = () => Readable.from([Buffer.from('abc')]);

/** As Bun's `s3.file(key)`: a Blob that does not know its size. */
class UnsizedBlob extends Blob {
  get size() {
    return Number.NaN;
  }
}

const fileList = () => ({
  0: file(),
  length: 1,
  [Symbol.iterator]: Array.prototype.values,
  [Symbol.toStringTag]: 'FileList',
});
const axiosResponse = (data) => ({ status: 200, headers: {}, request: { pipe() {} }, data });

const IN_HAND = {
  "Element Plus's file": [() => ({ name: 'abc.txt', size: 3, uid: 1, raw: file() }), 'raw'],
  "Uppy's file": [() => ({ id: 'a', meta: {}, size: 3, data: file() }), 'data'],
  "Ant Design's file": [() => ({ uid: 'a', size: 3, originFileObj: file() }), 'originFileObj'],
  "vue-simple-uploader's file": [
    () => Object.defineProperty({ name: 'abc.txt', size: 3 }, 'file', { value: file() }),
    'file',
  ],
  "axios's response with a Blob": [() => axiosResponse(file()), 'data'],
  "axios's response with a stream": [() => axiosResponse(stream()), 'data'],
  "S3's response": [() => ({ $metadata: {}, Body: file().stream() }), 'Body'],
  'a file input': [() => Object.create({ files: fileList() }), 'files'],
  'a FileList': [fileList],
  'a File': [file],
  'a promise of one': [async () => file()],
  'a file handle': [
    () => ({ [Symbol.toStringTag]: 'FileSystemFileHandle', getFile: async () => file() }),
  ],
  'a Node stream': [stream],
  'a Response': [() => new Response('abc')],
  'a Blob of unknown size': [() => new UnsizedBlob(['abc'])],
};

async function onlyResult(results) {
  const [{ digest, error }] = await collect(results);
  if (error) throw error;
  return digest;
}

const blobCalls = (from, { md5Blob, md5Blobs, md5Parts, verifyBlob }) => ({
  [`md5Blob${from}`]: (value) => md5Blob(value),
  [`md5Blobs${from}`]: (value) => onlyResult(md5Blobs([value])),
  [`md5Parts${from}`]: async (value) => (await md5Parts(value)).etag,
  [`verifyBlob${from}`]: async (value) => (await verifyBlob(value, ABC)) && ABC,
});

const CALLS = {
  md5: (value) => api.md5(value),
  update: (value) => new api.Md5().update(value).hexdigest(),
  md5Many: (value) => api.md5Many([value])[0],
  md5Stream: (value) => api.md5Stream(value),
  'the default export': (value) => api.default(value),
  'the blueimp-md5 drop-in': (value) => blueimp(value),
  'the spark-md5 drop-in': (value) => new Spark.ArrayBuffer().append(value).end(),
  md5File: (value) => node.md5File(value),
  md5Files: (value) => onlyResult(node.md5Files([value])),
  md5FileParts: async (value) => (await node.md5FileParts(value)).etag,
  ...blobCalls('', api),
  ...blobCalls(' from /worker', workers),
};

/** What a user does on reading each piece of advice: the next call, and its argument. */
const FOLLOW = [
  [/Use its (\w+) property/, (call, value, key) => [call, value[key]]],
  [/Await it first/, async (call, value) => [call, await value]],
  [/Pass await handle.getFile\(\)/, async (call, value) => [call, await value.getFile()]],
  [/md5Blob\(await handle.getFile/, async (_, value) => [CALLS.md5Blob, await value.getFile()]],
  [/Use md5Blobs\(/, (_, value) => [(list) => onlyResult(api.md5Blobs(list)), value]],
  [/Use await md5Blob\(blob\)/, (_, value) => [CALLS.md5Blob, value]],
  [/Use await md5Stream\(source\)/, (_, value) => [CALLS.md5Stream, value]],
  [/Use await md5Stream\(blob.stream\(\)\)/, (_, value) => [CALLS.md5Stream, value.stream()]],
  [
    /createReadStream\('', \{ fd \}\)/,
    (_, fd) => [CALLS.md5Stream, fs.createReadStream('', { fd })],
  ],
  [/md5Stream\(await fetch\(url\)\)/, async (_, url) => [CALLS.md5Stream, await fetch(url)]],
  [/use md5\(\)/, (_, value) => [CALLS.md5, value]],
  [/pass new Blob\(\[bytes\]\)/, (call, value) => [call, new Blob([value])]],
];

async function followAdvice(first, given) {
  const messages = [];
  for (let [call, value] = [first, given]; messages.length < 4; ) {
    try {
      return { digest: await call(value), messages };
    } catch ({ message }) {
      messages.push(message);
      const [pattern, follow] = FOLLOW.find(([advice]) => advice.test(message)) ?? [];
      if (!follow) break;
      [call, value] = await follow(call, value, pattern.exec(message)[1]);
    }
  }
  throw new Error(`The advice leads nowhere:\n${messages.join('\n')}`);
}

describe.each(Object.entries(CALLS))('%s', (_, call) => {
  test.each(Object.entries(IN_HAND))('given %s', async (_, [make, key]) => {
    const { digest, messages } = await followAdvice(call, make());
    expect(digest).toBe(ABC);
    if (key) expect(messages[0]).toContain(`its ${key} property`);
  });
});

test.each(['md5', 'md5Blob', 'md5Parts', 'md5Stream'])(
  "%s, given axios's response with bytes",
  async (name) => {
    expect((await followAdvice(CALLS[name], axiosResponse(Buffer.from('abc')))).digest).toBe(ABC);
  },
);

test.each([
  ['a descriptor', () => fs.openSync(path)],
  ['a FileHandle', () => fs.promises.open(path)],
])('md5File, given %s', async (_, open) => {
  expect((await followAdvice(CALLS.md5File, await open())).digest).toBe(ABC);
});

test.each([
  [(options) => api.md5Parts(new Blob(['xabc']), options)],
  [(options) => node.md5FileParts(path, options)],
])('parts with a range are refused with advice that is not the same call', async (call) => {
  for (const options of [{ start: 1 }, { end: 2 }]) {
    const { message } = await call(options).catch((error) => error);
    expect(message).toMatch(/return from onPart at once.*md5Blob\(\) or md5File\(\)/);
    expect(message).not.toMatch(/md5(File)?Parts/);
  }
  expect(await api.md5Blob(new Blob(['xabc']), { start: 1 })).toBe(ABC);
});

describe.each(['md5Blob', 'md5Blobs', 'md5Parts', 'md5Stream', 'verifyBlob'])('%s', (name) => {
  test.each([
    ['a data: URL', () => 'data:text/plain;base64,YWJj'],
    ['a blob: URL', () => URL.createObjectURL(file())],
    ['a URL object', () => new URL('data:,abc')],
  ])('given %s says to fetch it', async (_, make) => {
    expect((await followAdvice(CALLS[name], make())).digest).toBe(ABC);
  });
});

test.each(['md5', 'md5Blob', 'md5Parts', 'md5Stream', 'the default export'])(
  '%s, given chunks that are Blobs, names the way to one digest',
  async (name) => {
    const chunks = [new Blob(['a']), new Blob(['bc'])];
    await expect(async () => CALLS[name](chunks)).rejects.toThrow('md5Blob(new Blob(chunks))');
    expect(await api.md5Blob(new Blob(chunks))).toBe(ABC);
  },
);

test('the advice on a stream names the way to keep it, as a gulp plugin must', () => {
  expect(() => api.md5(stream())).toThrow('md5Transform() if it is still needed');
});

test.each([
  ['md5Blob', 'md5Parts', (options) => api.md5Blob(file(), options)],
  ['md5Stream', 'md5Parts', (options) => api.md5Stream(stream(), options)],
  ['md5File', 'md5FileParts', (options) => node.md5File(path, options)],
  ['md5FileSync', 'md5FileParts', (options) => node.md5FileSync(path, options)],
  ['md5Files', 'md5FileParts', (options) => collect(node.md5Files([path], options))],
])('%s, given an option for parts, names %s alone', async (_, fitting, call) => {
  for (const name of ['partSize', 'threshold']) {
    await expect(async () => call({ [name]: 2 })).rejects.toThrow(
      new TypeError(`This call has no ${name} option. Use ${fitting}().`),
    );
  }
});
