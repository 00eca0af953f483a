import { type Diagnostic, fault, quoted, warning } from '../../core/index.ts';
import { fitted, grown } from '../fields/growing.ts';
import { decoderFor, encodingNamed } from './decoders.ts';
import { placeAt } from './scanner.ts';
import { fillWindow, simdLoops } from './simd-loops.ts';

export interface Decoded {
  /** UTF-8 without a byte-order mark; the same bytes where they were that already. */
  readonly bytes: Uint8Array;
  readonly encoding: string;
  readonly warnings: readonly Diagnostic[];
}

const CHUNK = 1 << 20;

function marked(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32le' : 'utf-16le';
  if (bytes[0] === 0 && bytes[1] === 0 && bytes[2] === 0xfe && bytes[3] === 0xff) return 'utf-32be';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

/** UTF-32 without a mark starts with nothing but characters that print. */
function unmarkedUtf32(bytes: Uint8Array): string | undefined {
  if (bytes.length % 4 || !bytes.length) return undefined;
  const words = new DataView(bytes.buffer, bytes.byteOffset);
  const littleEndian = [true, false].find((little) => {
    const codes = Array.from({ length: Math.min(100, bytes.length / 4) }, (_, i) => words.getUint32(4 * i, little));
    const prints = (code: number): boolean => (code >= 32 && code < 0x20000) || [9, 10, 13].includes(code);
    return codes.every(prints) && codes.some((code) => code === 10 || code === 13);
  });
  return littleEndian === undefined ? undefined : littleEndian ? 'utf-32le' : 'utf-32be';
}

/** Whether the zeros among a file's bytes are known to be parts of characters. */
export function isWideText(bytes: Uint8Array): boolean {
  return (marked(bytes) ?? unmarkedUtf32(bytes) ?? 'utf-8') !== 'utf-8';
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
  const decode = decoderFor(encoding);
  try {
    for (let at = 0; at < bytes.length; at += CHUNK)
      each(decode(bytes.subarray(at, at + CHUNK), at + CHUNK < bytes.length));
    return true;
  } catch {
    return false;
  }
}

function isUtf8(bytes: Uint8Array): boolean {
  const loops = simdLoops();
  if (!loops) return decodePieces(bytes, 'utf-8', () => undefined);
  for (let at = 0, sound; at < bytes.length; at += sound) {
    sound = loops.utf8Length(fillWindow(loops, bytes, at) - at);
    if (!sound) return false;
  }
  return true;
}

function transcoded(bytes: Uint8Array, encoding: string, file: string): Uint8Array | undefined {
  const encoder = new TextEncoder();
  let [all, length, done] = [new Uint8Array(), 0, 0];
  const isSound = decodePieces(bytes, encoding, (text) => {
    const piece = encoder.encode(text);
    done = Math.min(bytes.length, done + CHUNK);
    // The rest is likely to grow or shrink as much as the file has so far.
    all = grown(all, length + piece.length, (1.1 * bytes.length) / done);
    if (length + piece.length <= all.length) all.set(piece, length);
    length += piece.length;
  });
  if (length > all.length) throw fault('limit', 'As UTF-8, the file is larger than the limit of 2 GiB.', { file });
  return isSound ? fitted(all, length) : undefined;
}

/** The place of the first byte that is not UTF-8, and whether most other letters are. */
function firstStray(bytes: Uint8Array): { at: number; isAmongUtf8: boolean } {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let [at, strays, letters] = [-1, 0, 0];
  for (let from = 0; from < bytes.length && strays + letters < 10_000;) {
    let to = Math.min(bytes.length, from + CHUNK);
    for (let step = 0; step < 3 && (bytes[to] & 0xc0) === 0x80; step++) to++;
    const text = decoder.decode(bytes.subarray(from, to));
    const found = text.indexOf('\ufffd');
    if (at < 0 && found >= 0) at = from + new TextEncoder().encode(text.slice(0, found)).length;
    strays += text.split('\ufffd').length - 1;
    if (at >= 0 || letters < 5000) letters += Math.min(5000, text.match(/[\x80-\ufffc]/g)?.length ?? 0);
    if (at >= 0 && from > at) break;
    from = to;
  }
  return { at: Math.max(0, at), isAmongUtf8: letters >= strays };
}

function withoutMarks(bytes: Uint8Array): Uint8Array {
  // DOS programs end a file with Ctrl-Z.
  return bytes.subarray(marked(bytes) === 'utf-8' ? 3 : 0, bytes.length - (bytes.at(-1) === 0x1a ? 1 : 0));
}

/** A byte-order mark wins over `declared`, which wins over a guess. */
export function toUtf8(bytes: Uint8Array, file: string, declared?: string): Decoded {
  const stated =
    marked(bytes) ??
    (declared === undefined ? (unmarkedUtf32(bytes) ?? unmarkedUtf16(bytes)) : encodingNamed(declared));
  const mayBeUtf8 = (stated ?? 'utf-8') === 'utf-8';
  if (mayBeUtf8 && isUtf8(bytes)) return { bytes: withoutMarks(bytes), encoding: 'utf-8', warnings: [] };
  const stray = mayBeUtf8 ? firstStray(bytes) : undefined;
  if (stray && (stated || stray.isAmongUtf8)) {
    const message = `This character is not valid utf-8${stray.isAmongUtf8 ? ', though the rest of the file seems to be' : ''}. Correct it, or set encoding to the file's code page.`;
    throw fault('bad-encoding', message, placeAt({ bytes, file }, stray.at));
  }
  const encoding = stated ?? 'windows-1252';
  const result = transcoded(bytes, encoding, file);
  if (!result)
    throw fault('bad-encoding', `The file is not valid ${encoding}. It is damaged, or needs another encoding.`, {
      file,
    });
  if (stated) return { bytes: withoutMarks(result), encoding, warnings: [] };
  const place = placeAt(
    { bytes: result, file },
    result.findIndex((byte) => byte > 127),
  );
  const word = /\w*[^\0-\x7f](?:\w|[^\0-\x7f])*/.exec(place.excerpt ?? '')?.[0] ?? '';
  const message = `The file is not UTF-8, so it is read as windows-1252, which gives ${quoted(word)}. Set encoding to confirm that, or to name another.`;
  return { bytes: withoutMarks(result), encoding, warnings: [warning('encoding-guessed', message, place)] };
}

/** The memory that `toUtf8` took to make `bytes` of `content`. */
export function copiedBytes(content: Uint8Array, bytes: Uint8Array): number {
  return bytes.buffer === content.buffer ? 0 : bytes.buffer.byteLength;
}
