import { Parser } from 'saxen';
import { fault, grouped } from '../../core/index.ts';
import { Damage, damaged, type Zip } from './zip.ts';

const MAX_DEPTH = 100;
/** Of one tag or text. Excel's cells hold 32,767 characters. */
export const MAX_TEXT_LENGTH = 4_000_000;

/** Values are as written: pass them through `unescaped`. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements go by their local names, so prefixes and the strict namespaces make no difference. */
export interface XmlListener {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
  /** True once the rest of the part is not needed. */
  done?(): boolean;
  /** How far reading has come, as in "damaged in sheet Sales at cell B7". */
  place?(): string;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** saxen's own decoder garbles references beyond U+FFFF. */
export function unescaped(text = ''): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (all, name?: string, digits?: string) => {
    const code = Number(`0${digits}`);
    return name ? ENTITIES[name] : code <= 0x10ffff ? String.fromCodePoint(code) : all;
  });
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

function localName(name: string): string {
  return name.length < 3 ? name : name.slice(name.indexOf(':') + 1);
}

function* texts(pieces: Iterable<Uint8Array>): Generator<string> {
  let decoder: TextDecoder | undefined;
  for (const piece of pieces) {
    if (!piece.length) continue;
    const encoding = piece[0] === 0xff ? 'utf-16le' : piece[0] === 0xfe ? 'utf-16be' : 'utf-8';
    decoder ??= new TextDecoder(encoding, { fatal: true });
    let text: string;
    try {
      text = decoder.decode(piece, { stream: true });
    } catch {
      throw new Damage(`its text is not ${decoder.encoding}`);
    }
    yield text;
  }
}

/** Streams a part through a listener, so that it never has to fit in one string. */
export function readXml(zip: Zip, part: string, listener: XmlListener): void {
  const place = (): string => listener.place?.() ?? `in ${part}`;
  const refuse = (what: string): never => {
    throw fault('limit', `The workbook has ${what} ${place()}.`, { file: zip.file });
  };
  const malformed = ({ message }: Error): never => {
    throw new Damage(`its XML is malformed (${message.slice(0, 60)})`);
  };
  let [depth, sinceTag, rest] = [0, 0, ''];
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      if (++depth > MAX_DEPTH) refuse(`XML nested deeper than the limit of ${MAX_DEPTH}`);
      sinceTag = 0;
      listener.open(localName(name), attributes);
    })
    .on('closeTag', (name) => {
      depth--;
      listener.close?.(localName(name));
    })
    .on('text', (text) => listener.text?.(unescaped(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text)))
    .on('cdata', (text) => listener.text?.(text))
    .on('error', malformed)
    .on('warn', malformed);
  try {
    for (const text of texts(zip.pieces(part))) {
      // saxen would end a tag at a > inside an attribute that a piece cuts in two.
      const cut = text.lastIndexOf('<');
      sinceTag += text.length;
      if (cut >= 0) parser.write(rest + text.slice(0, cut));
      rest = cut >= 0 ? text.slice(cut) : rest + text;
      if (Math.max(sinceTag, rest.length) > MAX_TEXT_LENGTH)
        refuse(`a text longer than the limit of ${grouped(MAX_TEXT_LENGTH)} characters`);
      if (listener.done?.()) return;
    }
    parser.write(rest).end();
  } catch (thrown) {
    throw thrown instanceof Damage ? damaged(zip.file, thrown.message, place()) : thrown;
  }
}
