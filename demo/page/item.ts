/** A file, and what is known of it. */
export interface Item {
  readonly file: File;
  readonly path: string;
  readonly size: number;
  /** In hex. */
  md5?: string;
  readonly etags: Map<number | undefined, string>;
  /** For each multipart ETag that was looked for, the part size that gives it, or else false. */
  readonly searched: Map<string, number | false>;
  hashed: number;
  /** Bytes a second. */
  speed?: number;
  error?: string;
  cancelled?: boolean;
  /** Set if it has taken the place of an earlier file with the same path. */
  isReplacement?: boolean;
}

export const newItem = (file: File, path: string): Item => ({
  file,
  path,
  size: file.size,
  etags: new Map(),
  searched: new Map(),
  hashed: 0,
});

/** Whether the file was picked by itself, and not as part of a folder. */
export const isLoose = ({ path }: Item): boolean => !path.includes('/');

/** Each browser has its own error for a file that has changed, and so has the package. */
const CHANGED = /^(NotReadable|NotFound|Abort)Error|has changed/;

export const causeOf = (error: unknown): string =>
  CHANGED.test(`${error}`) ? 'The file has changed. Pick it again.' : `${error}`;

/** Why no more work is done on the file, if that is so. */
export const stopReasonOf = ({ error, cancelled }: Item): string | undefined =>
  error ?? (cancelled ? 'Cancelled' : undefined);
