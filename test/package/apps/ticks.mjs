// Prints how often an interval fires while 160 MiB are hashed.
import { md5Stream } from 'md5-turbo';

let ticks = 0;
const interval = setInterval(() => ticks++, 1);
await md5Stream(new Array(160).fill(new Uint8Array(2 ** 20)));
clearInterval(interval);
console.log(`${ticks}`);
