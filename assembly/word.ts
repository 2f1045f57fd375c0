// Stores of the state words, between steps and between blocks.
import { STATE } from './layout';

export class Word {
  /** Nothing reads this store. It keeps a compiler from moving later steps' loads up before it. */
  @inline static pin(word: u32): u32 {
    store<u32>(STATE + 16, word);
    return word;
  }

  @inline static addTo(at: usize, word: u32): u32 {
    const sum = word + load<u32>(at);
    store<u32>(at, sum);
    return sum;
  }
}
