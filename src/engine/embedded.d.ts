// What the build supplies in place of these imports: see build/embed.ts.

declare module 'embedded:*.wasm' {
  /** Throws where WebAssembly is missing or forbidden. */
  export default function load(): WebAssembly.Module;
}

declare module 'embedded:*.js' {
  export default function script(): string;
}
