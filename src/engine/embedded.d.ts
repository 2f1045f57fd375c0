// The build generates these modules (see build/embed.ts). Source maps point here for generated code.

declare module 'embedded:*.wasm' {
  /** Throws where WebAssembly is missing or forbidden. */
  export default function load(): WebAssembly.Module;
}

declare module 'embedded:*.js' {
  export default function script(): string;
}
