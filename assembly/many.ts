// The module for batches. It needs SIMD, and is compiled only when a batch comes.
export { compressLanes } from './choice';
export { runSteps, spreadSines } from './lanes';
export { compressEach, measureUtf8, padEach, spell, spellHex } from './short';
