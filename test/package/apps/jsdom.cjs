const md5 = require('md5-turbo');

test('hashes under jsdom', async () => {
  const abc = [md5('abc'), md5.md5(Buffer.from('abc')), md5.md5(Uint8Array.of(97, 98, 99).buffer)];
  expect([...abc, await md5.md5Blob(new Blob(['abc']))]).toEqual(
    new Array(4).fill('900150983cd24fb0d6963f7d28e17f72'),
  );
  expect([typeof document, md5.getEngine()]).toEqual(['object', 'wasm']);
});
