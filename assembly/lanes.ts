// The entry of lanes.wasm, the module for batches. It needs SIMD, and is compiled on the first batch.
export { compressLanes } from './choice';
export { compressEach, encodeDigits, encodeHex, measureUtf8, padEach } from './short';
export { runSteps, splatSines } from './vectors';
