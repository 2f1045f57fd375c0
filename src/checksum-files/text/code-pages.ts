// Decodes a file name that is not UTF-8 in the code pages that it may have been written in.
import { type ByteString, decodeUtf8, encodeUtf8 } from './byte-string.js';

// These tables start at byte 0x80. TextDecoder lacks the DOS pages, and some releases of Node
// decode Windows-1252 wrongly.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const DOS_PAGES = {
  437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
    '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
    '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  852:
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐' +
    '└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0',
};

// biome-ignore format: by script
const OTHER_PAGES = [
  'gb18030', 'shift_jis', 'big5', 'euc-kr', 'euc-jp',
  'windows-1251', 'ibm866', 'koi8-r',
  'windows-1250', 'iso-8859-2', 'iso-8859-15', 'windows-1254', 'windows-1257', 'macintosh',
  'windows-1253', 'windows-1255', 'windows-1256', 'windows-874',
];

/** Matches each byte above ASCII. Only those differ between the pages in the tables. */
const HIGH_BYTES = /[\x80-\xff]/g;

const decoders = new Map<string, InstanceType<typeof TextDecoder>>();

const byTable = (name: ByteString, table: string): string =>
  name.replace(HIGH_BYTES, (char) => table[char.charCodeAt(0) - 0x80] ?? char);

/** Decodes a name as UTF-8 if that is valid, and otherwise as Windows-1252, the commonest page. */
export const decodeLikeliest = (name: ByteString): string =>
  decodeUtf8(name) ?? byTable(name, WINDOWS_1252);

/** The name in UTF-8, once for each page that can read it. */
export function inEveryCodePage(name: ByteString): ByteString[] {
  const texts = [WINDOWS_1252, ...Object.values(DOS_PAGES)].map((table) => byTable(name, table));
  const bytes = Uint8Array.from(name, (char) => char.charCodeAt(0));
  for (const page of OTHER_PAGES) {
    try {
      const decoder = decoders.get(page) ?? new TextDecoder(page);
      decoders.set(page, decoder);
      texts.push(decoder.decode(bytes));
    } catch {
      // This runtime lacks the page.
    }
  }
  return Array.from(new Set(texts))
    .filter((text) => !text.includes('\ufffd'))
    .map(encodeUtf8);
}
