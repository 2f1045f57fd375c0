// Runs on an engine without a compiler, and prints the best times of each original and its drop-in.
import blueimp from 'blueimp-md5';
import { md5 as jsMd5 } from 'js-md5';
import md5Package from 'md5';
import ourBlueimp from 'md5-turbo/compat/blueimp-md5';
import ourJsMd5 from 'md5-turbo/compat/js-md5';
import ourMd5Package from 'md5-turbo/compat/md5';
import OurSpark from 'md5-turbo/compat/spark-md5';
import Spark from 'spark-md5';

type Hash = (text: string) => string;
export type Times = [name: string, work: string, calls: number, original: number, ours: number][];

declare function print(text: string): void;

const PAIRS: Record<string, Hash[]> = {
  md5: [md5Package, ourMd5Package],
  'spark-md5': [Spark.hash, OurSpark.hash],
  'js-md5': [jsMd5, ourJsMd5],
  'blueimp-md5': [blueimp, ourBlueimp],
};

const WORK: Record<string, string[]> = {
  'short strings': Array.from({ length: 5000 }, (_, n) => `user:${n}:profile:`.padEnd(30, 'x')),
  '100 KB of text': new Array(4).fill('0123456789'.repeat(10_000)),
};

const times: Times = [];
for (const [name, hashes] of Object.entries(PAIRS)) {
  for (const [work, texts] of Object.entries(WORK)) {
    const best = [Infinity, Infinity];
    for (let round = 0; round < 14; round++) {
      const hash = hashes[round % 2];
      const start = Date.now();
      for (let n = 0; n < texts.length; n++) hash(texts[n]);
      best[round % 2] = Math.min(best[round % 2], Date.now() - start);
    }
    if (hashes[0](texts[0]) !== hashes[1](texts[0])) throw new Error(`${name} disagrees.`);
    times.push([name, work, texts.length, best[0], best[1]]);
  }
}
(typeof print === 'function' ? print : console.log)(JSON.stringify(times));
