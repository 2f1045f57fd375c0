// What differs between the runtimes that the benchmark runs in.

export type Data = string | Uint8Array<ArrayBuffer>;
export type Hash = (data: Data) => string;

export type Baseline = typeof import('md5-turbo');

export interface Host {
  /** js-md5 without its use of `node:crypto`. */
  readonly pureJsMd5: Hash;
  readonly native?: {
    once: Hash;
    create(): { update(data: Uint8Array): unknown; digest(as: 'hex'): string };
  };
  /** Another build of md5-turbo, to show what a change did. */
  readonly baseline?: Baseline;
  readonly dropIns?: Record<string, [original: Hash, ours: Hash]>;
}
