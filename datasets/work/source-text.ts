import { codepage, type FanfoldError, fault } from '../../core/index.ts';
import type { NamedBytes } from '../catalog.ts';
import { guessedEbcdic, textDecoder } from './charset.ts';

export const MAX_LAYOUT_BYTES = 2 ** 22;

/** Makes a fault at a line of a copybook or DDM, counted from 0. */
export type Refuse = (line: number, message: string, code?: string) => FanfoldError;

/** Nothing if the bytes do not tell their encoding. */
function decoded(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  if (bytes.length > 4 && !bytes[1] !== !bytes[0] && !bytes[3] !== !bytes[2])
    return new TextDecoder(bytes[0] ? 'utf-16le' : 'utf-16be').decode(bytes);
  if (!guessedEbcdic(bytes)) return textDecoder('utf-8')(bytes);
  // A member that was fetched as it is has no line ends, but 80 columns a line.
  const text = codepage().decode(bytes);
  return /[\n\x85]/.test(text) ? text.replaceAll('\x85', '\n') : text.replace(/.{80}/g, '$&\n');
}

/** The lines of a copybook or DDM, however it was saved. */
export function sourceLines({ name: file, bytes }: NamedBytes): { lines: string[]; refuse: Refuse; guessed: boolean } {
  if (bytes.length > MAX_LAYOUT_BYTES) throw fault('limit', 'The layout is larger than the limit of 4 MiB.', { file });
  const text = decoded(bytes);
  const lines = (text ?? textDecoder('windows-1252')(bytes) ?? '')
    .replaceAll('\0', ' ')
    .replace(/^\ufeff/, '')
    .replaceAll('\x1a', '')
    .replaceAll('\xa0', ' ')
    .split(/\r*\n|\r/);
  const refuse: Refuse = (line, message, code = 'bad-layout') =>
    fault(code, message, { file, line: line + 1, column: 1, excerpt: lines[line]?.slice(0, 200) });
  const long = lines.findIndex((line) => line.length > 4096);
  if (long >= 0) throw refuse(long, 'The line is longer than the limit of 4,096 characters for a layout.', 'limit');
  return { lines, refuse, guessed: text === undefined };
}
