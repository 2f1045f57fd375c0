// Aborts the hash of a file's Blob midway, and counts the descriptors that still point to the file.
import { openAsBlob, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { md5Blob } from 'md5-turbo';

writeFileSync('large', new Uint8Array(2 ** 26));
const controller = new AbortController();
const options = { signal: controller.signal, onProgress: () => controller.abort() };
const outcome = await md5Blob(await openAsBlob('large'), options).catch(({ name }) => name);

function isOurs(fd) {
  try {
    return realpathSync(`/proc/self/fd/${fd}`) === realpathSync('large');
  } catch {
    return false;
  }
}
const countOpen = () => readdirSync('/proc/self/fd').filter(isOurs).length;
for (let tries = 0; tries < 100 && countOpen() > 0; tries++) await sleep(20);
console.log(JSON.stringify([outcome, countOpen()]));
