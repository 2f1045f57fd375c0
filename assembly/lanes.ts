// The module for batches. It needs SIMD, and is compiled only when a batch comes.
export { compressLanes } from './choice';
export { runSteps, splatSines } from './lanes';
export { compressEach, encodeDigits, encodeHex, measureUtf8, padEach } from './short';
