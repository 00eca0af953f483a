import { type Diagnostic, fault, warning } from '../../core/index.ts';

export interface Decoded {
  /** UTF-8 without a byte-order mark; the same bytes where they were that already. */
  readonly bytes: Uint8Array;
  readonly encoding: string;
  readonly warnings: readonly Diagnostic[];
}

const CHUNK = 1 << 20;
const ALIASES: Readonly<Record<string, string | undefined>> = {
  utf16: 'utf-16le',
  utf16le: 'utf-16le',
  utf16be: 'utf-16be',
  ansi: 'windows-1252',
  'latin-1': 'latin1',
};
// Some Node releases decode windows-1252 as Latin-1, which leaves control characters in these places.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function marked(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

/** UTF-16 without a mark shows itself by a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 400);
  sample.forEach((byte, i) => (zeros[i % 2] += byte ? 0 : 1));
  if (Math.max(...zeros) <= sample.length / 4 || Math.min(...zeros) > sample.length / 40) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Decodes a piece at a time, since a file can be longer than a string. False if the bytes are not of that encoding. */
function decodePieces(bytes: Uint8Array, encoding: string, each: (text: string) => void): boolean {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += CHUNK)
      each(decoder.decode(bytes.subarray(at, at + CHUNK), { stream: at + CHUNK < bytes.length }));
    return true;
  } catch {
    return false;
  }
}

/** Where the first byte above 127 is, give or take a word. Most files have none, and this is the fastest check. */
function asciiLength(bytes: Uint8Array): number {
  const lead = Math.min(bytes.length, -bytes.byteOffset & 3);
  if (bytes.length < 8 || bytes.subarray(0, lead).some((byte) => byte > 127)) return 0;
  const words = new Int32Array(bytes.buffer, bytes.byteOffset + lead, (bytes.length - lead) >>> 2);
  let at = 0;
  while (at < words.length && (words[at] & 0x80808080) === 0) at++;
  return lead + 4 * at;
}

function isUtf8(bytes: Uint8Array): boolean {
  return decodePieces(bytes.subarray(asciiLength(bytes)), 'utf-8', () => undefined);
}

function transcoded(bytes: Uint8Array, encoding: string): Uint8Array | undefined {
  const pieces: Uint8Array[] = [];
  const mended = (text: string): string =>
    text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
  if (
    !decodePieces(bytes, encoding, (text) =>
      pieces.push(new TextEncoder().encode(encoding === 'windows-1252' ? mended(text) : text)),
    )
  )
    return undefined;
  const all = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((at, piece) => (all.set(piece, at), at + piece.length), 0);
  return all;
}

function knownEncoding(label: string): string {
  try {
    return new TextDecoder(ALIASES[label.toLowerCase()] ?? label).encoding;
  } catch {
    throw fault('bad-value', `${label} is not a known encoding. Write one such as utf-8, utf-16le or windows-1252.`, {
      path: ['encoding'],
    });
  }
}

/** A byte-order mark wins over `declared`, which wins over a guess. */
export function toUtf8(bytes: Uint8Array, file: string, declared?: string): Decoded {
  const stated = marked(bytes) ?? (declared === undefined ? unmarkedUtf16(bytes) : knownEncoding(declared));
  if ((stated ?? 'utf-8') === 'utf-8' && isUtf8(bytes))
    return { bytes: bytes.subarray(marked(bytes) ? 3 : 0), encoding: 'utf-8', warnings: [] };
  const encoding = stated ?? 'windows-1252';
  const result = transcoded(bytes, encoding);
  if (!result)
    throw fault('bad-encoding', `The file is not valid ${encoding}. It is damaged, or needs another encoding.`, {
      file,
    });
  const guess = warning(
    'encoding-guessed',
    'The file is not UTF-8, so it is read as windows-1252. Set encoding to confirm that, or to name another.',
    { file },
  );
  return { bytes: result, encoding, warnings: stated ? [] : [guess] };
}
