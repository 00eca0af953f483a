// The web's decoders, and those for the encodings that it lacks.
import { fault } from '../../core/index.ts';

/** Decodes the next piece of a file, or throws. `more` is false for the last. */
type Decode = (piece: Uint8Array, more: boolean) => string;

const ALIASES = new Map(
  Object.entries({
    utf16: 'utf-16le',
    utf16le: 'utf-16le',
    utf16be: 'utf-16be',
    utf32: 'utf-32le',
    utf32le: 'utf-32le',
    utf32be: 'utf-32be',
    utf8sig: 'utf-8',
    ansi: 'windows-1252',
    latin1: 'windows-1252',
    macroman: 'macintosh',
    cp437: 'cp437',
    ibm437: 'cp437',
    cp850: 'cp850',
    ibm850: 'cp850',
    cp874: 'windows-874',
    cp932: 'shift_jis',
    cp936: 'gbk',
    cp949: 'euc-kr',
    cp950: 'big5',
  }),
);

/** The characters from 128 on in the code pages of DOS, which Excel still offers. */
const DOS_PAGES: Readonly<Record<string, string | undefined>> = {
  cp437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
    '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  cp850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
    '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
};
// Some Node releases decode windows-1252 as Latin-1, which leaves control characters in these places.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function encodingNamed(label: string): string {
  try {
    return ALIASES.get(label.toLowerCase().replace(/[-_]/g, '')) ?? new TextDecoder(label).encoding;
  } catch {
    throw fault('bad-value', `${label} is not a known encoding. Write one such as utf-8, utf-16le or windows-1252.`, {
      path: ['encoding'],
    });
  }
}

function textOf(codes: Uint16Array | Uint32Array): string {
  let text = '';
  for (let at = 0; at < codes.length; at += 4096) text += String.fromCodePoint(...codes.subarray(at, at + 4096));
  return text;
}

export function decoderFor(encoding: string): Decode {
  const page = DOS_PAGES[encoding];
  if (page)
    return (piece) => textOf(new Uint16Array(piece).map((byte) => (byte < 128 ? byte : page.charCodeAt(byte - 128))));
  if (encoding.startsWith('utf-32'))
    return (piece) => {
      // A cut-off character is read past the view's end, which throws.
      const words = new DataView(piece.buffer, piece.byteOffset, piece.length);
      const codes = new Uint32Array(Math.ceil(piece.length / 4));
      return textOf(codes.map((_, i) => words.getUint32(4 * i, encoding === 'utf-32le')));
    };
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decode: Decode = (piece, stream) => decoder.decode(piece, { stream });
  if (encoding !== 'windows-1252') return decode;
  return (piece, more) =>
    decode(piece, more).replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}
