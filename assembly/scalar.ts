// MD5 block compression for one stream (RFC 1321, section 3.4).

import { STATE } from './layout';
import { Step } from './step';
import { Word } from './word';

/** Folds the whole blocks in memory from 0 to `end` into the four words at `STATE`. */
export function compress(end: usize): void {
  let a = load<u32>(STATE);
  let b = load<u32>(STATE + 4);
  let c = load<u32>(STATE + 8);
  let d = load<u32>(STATE + 12);

  for (let block: usize = 0; block < end; block += 64) {
    a = Step.f(a, b, c, d, block, 0, 7, 1);
    d = Step.f(d, a, b, c, block, 1, 12, 2);
    c = Step.f(c, d, a, b, block, 2, 17, 3);
    b = Word.pin(Step.f(b, c, d, a, block, 3, 22, 4));
    a = Step.f(a, b, c, d, block, 4, 7, 5);
    d = Step.f(d, a, b, c, block, 5, 12, 6);
    c = Step.f(c, d, a, b, block, 6, 17, 7);
    b = Word.pin(Step.f(b, c, d, a, block, 7, 22, 8));
    a = Step.f(a, b, c, d, block, 8, 7, 9);
    d = Step.f(d, a, b, c, block, 9, 12, 10);
    c = Step.f(c, d, a, b, block, 10, 17, 11);
    b = Word.pin(Step.f(b, c, d, a, block, 11, 22, 12));
    a = Step.f(a, b, c, d, block, 12, 7, 13);
    d = Step.f(d, a, b, c, block, 13, 12, 14);
    c = Step.f(c, d, a, b, block, 14, 17, 15);
    b = Word.pin(Step.f(b, c, d, a, block, 15, 22, 16));

    a = Step.g(a, b, c, d, block, 1, 5, 17);
    d = Step.g(d, a, b, c, block, 6, 9, 18);
    c = Step.g(c, d, a, b, block, 11, 14, 19);
    b = Word.pin(Step.g(b, c, d, a, block, 0, 20, 20));
    a = Step.g(a, b, c, d, block, 5, 5, 21);
    d = Step.g(d, a, b, c, block, 10, 9, 22);
    c = Step.g(c, d, a, b, block, 15, 14, 23);
    b = Word.pin(Step.g(b, c, d, a, block, 4, 20, 24));
    a = Step.g(a, b, c, d, block, 9, 5, 25);
    d = Step.g(d, a, b, c, block, 14, 9, 26);
    c = Step.g(c, d, a, b, block, 3, 14, 27);
    b = Word.pin(Step.g(b, c, d, a, block, 8, 20, 28));
    a = Step.g(a, b, c, d, block, 13, 5, 29);
    d = Step.g(d, a, b, c, block, 2, 9, 30);
    c = Step.g(c, d, a, b, block, 7, 14, 31);
    b = Word.pin(Step.g(b, c, d, a, block, 12, 20, 32));

    a = Step.h(a, b, c, d, block, 5, 4, 33);
    d = Step.h(d, a, b, c, block, 8, 11, 34);
    c = Step.h(c, d, a, b, block, 11, 16, 35);
    b = Word.pin(Step.h(b, c, d, a, block, 14, 23, 36));
    a = Step.h(a, b, c, d, block, 1, 4, 37);
    d = Step.h(d, a, b, c, block, 4, 11, 38);
    c = Step.h(c, d, a, b, block, 7, 16, 39);
    b = Word.pin(Step.h(b, c, d, a, block, 10, 23, 40));
    a = Step.h(a, b, c, d, block, 13, 4, 41);
    d = Step.h(d, a, b, c, block, 0, 11, 42);
    c = Step.h(c, d, a, b, block, 3, 16, 43);
    b = Word.pin(Step.h(b, c, d, a, block, 6, 23, 44));
    a = Step.h(a, b, c, d, block, 9, 4, 45);
    d = Step.h(d, a, b, c, block, 12, 11, 46);
    c = Step.h(c, d, a, b, block, 15, 16, 47);
    b = Word.pin(Step.h(b, c, d, a, block, 2, 23, 48));

    a = Step.i(a, b, c, d, block, 0, 6, 49);
    d = Step.i(d, a, b, c, block, 7, 10, 50);
    c = Step.i(c, d, a, b, block, 14, 15, 51);
    b = Word.pin(Step.i(b, c, d, a, block, 5, 21, 52));
    a = Step.i(a, b, c, d, block, 12, 6, 53);
    d = Step.i(d, a, b, c, block, 3, 10, 54);
    c = Step.i(c, d, a, b, block, 10, 15, 55);
    b = Word.pin(Step.i(b, c, d, a, block, 1, 21, 56));
    a = Step.i(a, b, c, d, block, 8, 6, 57);
    d = Step.i(d, a, b, c, block, 15, 10, 58);
    c = Step.i(c, d, a, b, block, 6, 15, 59);
    b = Word.pin(Step.i(b, c, d, a, block, 13, 21, 60));
    a = Step.i(a, b, c, d, block, 4, 6, 61);
    d = Step.i(d, a, b, c, block, 11, 10, 62);
    c = Step.i(c, d, a, b, block, 2, 15, 63);
    b = Word.pin(Step.i(b, c, d, a, block, 9, 21, 64));

    // Copies of the four words would cost registers that SpiderMonkey does not have to spare.
    a = Word.addTo(STATE, a);
    b = Word.addTo(STATE + 4, b);
    c = Word.addTo(STATE + 8, c);
    d = Word.addTo(STATE + 12, d);
  }
}
