import type { Encoding } from './encodings.js';
import { wrongType } from './errors.js';
import { checkFormat, type Format } from './format.js';

export interface FormatOptions<F extends Format = Format> {
  /** `hex` by default. */
  format?: F | undefined;
}

export interface EncodingOptions {
  /** How text becomes bytes. `utf8` by default. */
  encoding?: Encoding | undefined;
}

export interface HashOptions<F extends Format = Format> extends FormatOptions<F>, EncodingOptions {}

/**
 * Options that only some functions take. The others refuse them, since ignoring one would give a
 * different digest than the caller expects.
 */
export type RestrictedOption = 'hasher' | 'start' | 'end' | 'partSize' | 'threshold' | 'encoding';
type AnyOptions = FormatOptions & Partial<Record<RestrictedOption, unknown>>;

function checkSupported(
  given: AnyOptions,
  supported?: RestrictedOption[],
  takesPaths?: boolean,
): void {
  const [forWhole, forParts] = takesPaths ? ['md5File', 'md5FileParts'] : ['md5Blob', 'md5Parts'];
  for (const name of Object.keys(given) as RestrictedOption[]) {
    if (given[name] === undefined || supported?.includes(name)) continue;
    const fitting = name === 'partSize' || name === 'threshold' ? forParts : forWhole;
    throw new TypeError(`This call has no ${name} option. Use ${fitting}().`);
  }
}

/**
 * Checks the options, and returns the format. A number counts as no options, since `list.map(md5)`
 * passes an index. `takesPaths` makes an error name a function for files, and not one for Blobs.
 */
export function formatOption(
  options: object | number | undefined,
  supported?: RestrictedOption[],
  takesPaths?: boolean,
): Format {
  if (options === undefined || options === null || typeof options === 'number') return 'hex';
  if (typeof options !== 'object') {
    throw wrongType('Options must be an object', options, 'Use { format }');
  }
  const { format = 'hex', hasher, start, end, partSize, threshold } = options as AnyOptions;
  // This quick test comes first, since the full check would add a fifth to the time of a short text.
  if ((hasher ?? start ?? end ?? partSize ?? threshold) !== undefined) {
    checkSupported(
      { hasher, start: start || undefined, end, partSize, threshold },
      supported,
      takesPaths,
    );
  }
  return checkFormat(format);
}

/**
 * Refuses an `encoding` in a function that takes only bytes. An encoding that could mean "hash the
 * bytes as they are" is allowed.
 */
export function checkNoDecoding(options: unknown): void {
  const encoding = (options as AnyOptions | undefined)?.encoding;
  if (encoding && !/^(utf-?8|binary|latin1|ascii)$/i.test(encoding as string)) {
    throw new TypeError('This call has no encoding option. Use md5Stream() on text.');
  }
}
