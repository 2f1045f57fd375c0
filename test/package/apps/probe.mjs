// Tries each kind of call that works everywhere, and tells how it went.
export async function probe(api, workers) {
  const { Instance } = WebAssembly;
  let kernels = 0;
  WebAssembly.Instance = function counting(module) {
    kernels++;
    return new Instance(module);
  };
  const blob = new Blob([new Uint8Array(12 * 2 ** 20)]);
  const partSize = 5 * 2 ** 20;
  return {
    digest: api.md5('abc'),
    engine: api.getEngine(),
    many: api.md5Many(new Array(8).fill('abc')).at(-1),
    kernels,
    stream: await api.md5Stream(new Response('abc')),
    etag: (await api.md5Parts(blob, { partSize })).etag,
    etagByWorkers: (await workers.md5Parts(blob, { partSize })).etag,
  };
}
