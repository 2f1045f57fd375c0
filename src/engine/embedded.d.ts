// What the build supplies in place of these imports: see build/embed.ts.

declare module 'embedded:*.wasm' {
  const hex: string;
  export default hex;
}
