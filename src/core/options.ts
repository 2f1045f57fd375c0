import { wrongType } from './errors.js';
import { checkFormat, type Format } from './format.js';

/** How text becomes bytes. `binary` takes the low byte of each code unit. */
export type Encoding = 'utf8' | 'binary';

export interface FormatOptions<F extends Format = Format> {
  /** `hex` by default. */
  format?: F | undefined;
}

export interface HashOptions<F extends Format = Format> extends FormatOptions<F> {
  /** `utf8` by default. */
  encoding?: Encoding | undefined;
}

/** A number stands for no options, since `list.map(md5)` passes an index. */
export function formatOption(options: FormatOptions | number | undefined): Format {
  if (options === undefined || options === null || typeof options === 'number') return 'hex';
  if (typeof options !== 'object') {
    throw wrongType(
      'Options must be an object',
      options,
      "Use { format }, as in { format: 'hex' }",
    );
  }
  const { format = 'hex' } = options;
  return checkFormat(format);
}

export function isBinary(encoding: unknown): boolean {
  if (encoding === undefined || encoding === 'utf8') return false;
  if (encoding === 'binary') return true;
  throw wrongType('The encoding must be utf8 or binary', encoding);
}
