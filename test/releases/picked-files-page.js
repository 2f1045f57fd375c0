// The page of the picked-files area. It is bundled with the build that is being observed.
import * as onPage from 'md5-turbo';
import * as inWorker from 'md5-turbo/worker';

/**
 * Holds back the bytes of each read until the server has answered `url`, which is when the server
 * changes the file. So the change comes after the first bytes, however fast the machine is. Workers
 * get this function as text, so it may use nothing from outside.
 */
function reportReads(url) {
  // Less than this is a neighbour in the list, or a sample of the file.
  const MIN_BYTES = 8192;
  const reported = new WeakSet();
  for (const [{ prototype }, method] of [
    [Blob, 'arrayBuffer'],
    [ReadableStreamDefaultReader, 'read'],
    [globalThis.ReadableStreamBYOBReader ?? class {}, 'read'],
  ]) {
    const original = prototype[method];
    prototype[method] = async function (...args) {
      const result = await original.apply(this, args);
      if ((result.value ?? result).byteLength >= MIN_BYTES && !reported.has(this)) {
        reported.add(this);
        await fetch(url, { method: 'POST' });
      }
      return result;
    };
  }
}

const READ_URL = `${location.origin}/read`;
reportReads(READ_URL);
globalThis.Worker = class extends Worker {
  constructor(script, options) {
    const text = `(${reportReads})('${READ_URL}'); importScripts('${script}');`;
    super(URL.createObjectURL(new Blob([text], { type: 'text/javascript' })), options);
  }
};

const CALLS = {
  md5Blob: async (api, [, file]) => ({ digest: await api.md5Blob(file) }),
  md5Parts: async (api, [, file]) => ({
    digest: (await api.md5Parts(file, { whole: true })).digest,
  }),
  async md5Blobs(api, files) {
    const results = [];
    for await (const { digest, error } of api.md5Blobs(files))
      results.push(error ? { error: error.name } : { digest });
    const [first, middle, last] = results;
    return { ...middle, neighbours: [first.digest, last.digest] };
  },
};

const input = document.querySelector('input');
let picked;

/** Takes the three picked files. It reads their sizes, as a page that shows them would. */
globalThis.takeFiles = () => {
  picked = Array.from(input.files).sort((a, b) => a.name.localeCompare(b.name));
  input.value = '';
  return picked.map(({ size }) => size);
};

globalThis.hashFiles = (call, thread) =>
  CALLS[call](thread === 'page' ? onPage : inWorker, picked).catch(({ name }) => ({ error: name }));
