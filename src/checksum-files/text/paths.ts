// What a file's name looks like, and how `md5sum` escapes one.
import { type ByteString, decodePercents } from './byte-string.js';

/**
 * Matches the start of a path that is not relative: `/srv/a`, `~/a`, `C:\a`, `s3://b/a` or
 * `ftp.example.org/a`.
 */
const ROOTED =
  /^(?:~?[\\/]|[a-z]:[\\/]|[a-z][a-z0-9]{1,9}:\/|(?:ftp|fasp|www)[\w-]*(?:\.[\w-]+){2,}:?\/)/i;
/** Matches the scheme of any URL but a file's, such as `https://`. */
const URL_START = /^(?!file:)[a-z][a-z0-9]{1,9}:\/\//i;
/** Matches the extension at the end of a name, as in `a.txt`, `a.7z` or `a.001`. */
const EXTENSION = /[^ .]\.(?:\d{0,2}[a-z]\w{0,9}|\d{3})$/i;
/** Matches a folder without spaces and a name in it, such as `docs/READ ME`. */
const FOLDER_AND_NAME = /^[^ ]*[\\/][^\\/]+$/;
/** Matches a value that has a slash and is no path: `1/2/2026`, `n/a` or `text/plain`. */
const SLASHED_VALUE = /^([\d/]+|n\/a|(text|image|audio|video|application)\/[\w.+-]+)$/i;
/** Matches the number that tells the two files of a sequencing run apart: `_1` or `_R2_001`. */
const READ_NUMBER = /_R?[12](?:_001)?$/;
/** Matches the end of a folder's path, with its slash or backslash if it has one. */
const FOLDER_END = /[\\/]?$/;
/** Matches each character that `md5sum` escapes: a backslash, a line feed or a CR. */
const CHARACTERS_TO_ESCAPE = /[\\\n\r]/g;
/** Matches each backslash and the character after it, such as `\n`. */
const ESCAPE_SEQUENCES = /\\(.?)/gs;

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };
const UNESCAPES: Record<string, string> = { '\\': '\\', n: '\n', r: '\r' };

export const baseName = (path: ByteString): ByteString =>
  path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);

/**
 * Whether a path starts at a root, a drive, a home folder or a server. Such a path is valid only on
 * the machine where it was written.
 */
export const isRooted = (path: ByteString): boolean => ROOTED.test(path);

/** Returns `ftp.example.org` for `ftp.example.org/a`, which may be a server or a mirror's folder. */
export const serverFolderOf = (path: ByteString): ByteString | undefined =>
  /^\w[\w.-]+(?=\/)/.exec(path)?.[0];

/** Whether a path starts like `www.example.org/`, as those in a copy of a website do. */
export const isWebsiteFolder = (path: ByteString): boolean =>
  isRooted(path) && /^www[\w.-]+\//i.test(path);

export const isUrl = (name: ByteString): boolean => URL_START.test(name);

/** Whether `url` is a URL that ends in `name`. */
export const isUrlOf = (url: ByteString, name: ByteString): boolean =>
  isUrl(url) && decodePercents(url).endsWith(`/${name}`);

export const hasExtension = (name: ByteString): boolean => EXTENSION.test(name.slice(-16));

export const extensionOf = (name: ByteString): ByteString => name.slice(name.lastIndexOf('.'));

/**
 * Whether `other` is named like a companion of the file `name`, as `a.bai` and `a.bam.bai` are for
 * `a.bam`. A part of the name, such as the sample `S1.tumor` for `S1.tumor.bam`, does not count.
 * Nor does a URL, or a longer path to the same name.
 */
export function isNamedLike(other: ByteString, name: ByteString): boolean {
  const [start, otherStart] = [name, other].map((path) =>
    baseName(path).split('.', 1)[0].replace(READ_NUMBER, ''),
  );
  const isSameName = name.includes(other) || other.endsWith(name);
  return (
    start !== '' && start === otherStart && hasExtension(other) && !isSameName && !isUrl(other)
  );
}

/** Whether a name has an extension or a folder. */
export const looksLikePath = (name: ByteString): boolean =>
  hasExtension(name) || (FOLDER_AND_NAME.test(name) && !SLASHED_VALUE.test(name));

/** Puts the folder in front, unless the name has it already or is rooted. */
export function joinFolder(folder: ByteString | undefined, name: ByteString): ByteString {
  const start = folder?.replace(FOLDER_END, '/') ?? '/';
  const isHere = start === '/' || start === './';
  return isHere || isRooted(name) || name.startsWith(start) ? name : start + name;
}

/** Escapes a name as `md5sum` does. The line that holds it then has to start with a backslash. */
export const escapeName = (name: ByteString): ByteString =>
  name.replace(CHARACTERS_TO_ESCAPE, (char) => ESCAPES[char]);

export function unescapeName(written: ByteString): ByteString | undefined {
  let isValid = !written.includes('\0');
  const name = written.replace(ESCAPE_SEQUENCES, (_, char: string) => {
    isValid &&= char in UNESCAPES;
    return UNESCAPES[char];
  });
  return isValid ? name : undefined;
}
