/** The build embeds a kernel as hex, whose repetition gzip can see: it ships smaller than base64. */
export function compile(hex: string): WebAssembly.Module {
  const size = hex.length / 2;
  const view = new DataView(new ArrayBuffer(size));
  // Four bytes a step, since this runs in the interpreter, and before the first digest.
  for (let step = 0; step < size; step += 4) {
    // The last step may overlap the one before it.
    const at = Math.min(step, size - 4);
    view.setUint32(at, Number.parseInt(hex.slice(2 * at, 2 * at + 8), 16));
  }
  return new WebAssembly.Module(view.buffer);
}
