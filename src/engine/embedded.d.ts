// What the build supplies in place of these imports: see build/embed.ts.

declare module 'embedded:*.wasm' {
  const hex: string;
  export default hex;
}

declare module 'embedded:*.js' {
  const script: string;
  export default script;
}

declare module 'imported:*.wasm' {
  const module: WebAssembly.Module;
  export default module;
}
