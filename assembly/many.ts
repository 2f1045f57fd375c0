// The module for batches. It needs SIMD, and is compiled only when a batch comes.
export { compress, runSteps, spreadSines } from './lanes';
export { compressPair } from './pair';
export { measureUtf8, padEach, spell, spellHex } from './short';
