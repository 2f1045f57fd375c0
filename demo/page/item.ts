/** A file, and what is known of it. */
export interface Item {
  readonly file: File;
  readonly path: string;
  readonly size: number;
  /** In hex. */
  md5?: string;
  readonly etags: Map<number | undefined, string>;
  /** For each multipart ETag that was looked for, whether some part size gives it. */
  readonly searched: Map<string, boolean>;
  hashed: number;
  /** Bytes a second. */
  speed?: number;
  error?: string;
  cancelled?: boolean;
}
