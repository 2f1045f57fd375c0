// File names are bytes, and need not be UTF-8. Here they are strings of one character to a byte.

export type ByteString = string;

const STEP = 8192;

export const isAscii = (name: ByteString): boolean => !/[\x80-\uffff]/.test(name);

export function stringOfCodes(codes: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < codes.length; at += STEP) {
    text += Reflect.apply(String.fromCharCode, null, codes.subarray(at, at + STEP));
  }
  return text;
}

export const decodePercents = (name: ByteString): ByteString =>
  name.replace(/%([0-9a-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );

// The URI functions convert UTF-8 in every runtime, also where TextDecoder is missing.
export function encodeUtf8(text: string): ByteString {
  return text.replace(/[\x80-\uffff]+/g, (run) =>
    decodePercents(encodeURIComponent(run.replace(/[\ud800-\udfff]/gu, '\ufffd'))),
  );
}

/** Undefined unless the name is UTF-8. */
export function decodeUtf8(name: ByteString): string | undefined {
  if (isAscii(name)) return name;
  try {
    return decodeURIComponent(
      name.replace(/[%\x80-\xff]/g, (char) => `%${char.charCodeAt(0).toString(16)}`),
    );
  } catch {
    return undefined;
  }
}

/** `trim` would also take the byte 0xa0, with which à ends. */
export function trimBlanks(name: ByteString): ByteString {
  let end = name.length;
  while (end > 0 && ' \t\r'.includes(name[end - 1])) end--;
  return name.slice(0, end).replace(/^[ \t]+/, '');
}

export const baseName = (name: ByteString): ByteString =>
  name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);

/** From a root, a drive, a home folder or a server, so that it holds only where it was written. */
export const isRooted = (name: ByteString): boolean =>
  /^(?:~?[\\/]|[a-z]:[\\/]|[a-z][a-z0-9]{1,9}:\/|(?:ftp|fasp|www)[\w-]*(?:\.[\w-]+){2,}:?\/)/i.test(
    name,
  );

export const isUrl = (name: ByteString): boolean => /^(?!file:)[a-z][a-z0-9]{1,9}:\/\//i.test(name);

/** Whether the first is a URL that ends in the name. */
export const isUrlOf = (url: ByteString, name: ByteString): boolean =>
  isUrl(url) && decodePercents(url).endsWith(`/${name}`);

export const hasExtension = (name: ByteString): boolean =>
  /[^ .]\.(?:\d{0,2}[a-z]\w{0,9}|\d{3})$/i.test(name.slice(-16));

/** With an extension or a folder. A media type, a date and `n/a` are none. */
export const looksLikePath = (name: ByteString): boolean =>
  hasExtension(name) ||
  (/^[^ ]*[\\/][^\\/]+$/.test(name) &&
    !/^([\d/]+|n\/a|(text|image|audio|video|application)\/[\w.+-]+)$/i.test(name));

export const wordCount = (name: ByteString): number => trimBlanks(name).split(/[ \t]+/).length;

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };
const UNESCAPES: Record<string, string> = { '\\': '\\', n: '\n', r: '\r' };

/** For a line of a list, which then starts with a backslash. */
export const escapeName = (name: ByteString): ByteString =>
  name.replace(/[\\\n\r]/g, (char) => ESCAPES[char]);

export function unescapeName(written: ByteString): ByteString | undefined {
  let valid = !written.includes('\0');
  const name = written.replace(/\\(.?)/gs, (_, char: string) => {
    valid &&= char in UNESCAPES;
    return UNESCAPES[char];
  });
  return valid ? name : undefined;
}
