// The programs that first-calls.ts races. Each is the body of an async function, which gets `paths`
// and returns their digests.

export const md5File = "return [await require('md5-turbo/node').md5File(paths[0])];";
export const importedMd5File = "return [await (await import('md5-turbo/node')).md5File(paths[0])];";
export const md5FileSync = `const { md5FileSync } = require('md5-turbo/node');
  return paths.map((path) => md5FileSync(path));`;

export const md5Files = (threads?: number): string => `const digests = [];
  for await (const { digest } of require('md5-turbo/node').md5Files(paths, { threads: ${threads} }))
    digests.push(digest);
  return digests;`;

/** These two take the name of md5-file or of its drop-in. */
export const asyncOf = (name: string): string => `return [await require('${name}')(paths[0])];`;
export const syncOf = (name: string): string =>
  `const { sync } = require('${name}'); return paths.map((path) => sync(path));`;
export const importedPeer = "return [await (await import('md5-file')).default(paths[0])];";

export const cryptoLoop = `const { hash } = require('node:crypto');
  return paths.map((path) => hash('md5', fs.readFileSync(path)));`;

export const md5Stream =
  "return [await require('md5-turbo').md5Stream(fs.createReadStream(paths[0]))];";
export const cryptoStream = `const hasher = require('node:crypto').createHash('md5');
  for await (const chunk of fs.createReadStream(paths[0])) hasher.update(chunk);
  return [hasher.digest('hex')];`;

const piped = (transform: string): string => `const stream = require('node:stream');
  const sink = new stream.Writable({ write: (chunk, encoding, done) => done() });
  await stream.promises.pipeline(fs.createReadStream(paths[0]), ${transform}, sink);
  return [hasher.digest('hex')];`;
export const md5Transform = `const hasher = new (require('md5-turbo').Md5)();
  ${piped("require('md5-turbo/node').md5Transform(hasher)")}`;
export const cryptoTransform = `const hasher = require('node:crypto').createHash('md5');
  ${piped('new stream.Transform({ transform: (chunk, encoding, done) => done(null, (hasher.update(chunk), chunk)) })')}`;

/** Prints the milliseconds on the clock and on the processor, and then the digests. */
export const timed = (body: string): string => `const fs = require('node:fs');
const paths = JSON.parse(fs.readFileSync(process.argv[2]));
const [start, cpuBefore] = [process.hrtime.bigint(), process.cpuUsage()];
(async () => { ${body} })().then((digests) => {
  const ms = Number(process.hrtime.bigint() - start) / 1e6;
  const { user, system } = process.cpuUsage(cpuBefore);
  console.log(JSON.stringify({ ms, cpuMs: (user + system) / 1000, output: digests.join() }));
});`;
