import { fault, grouped, withoutTrailingBlanks } from '../../core/index.ts';
import { type Workbook } from './workbook.ts';
import { MAX_TEXT_LENGTH, readXml } from './xml.ts';

const MAX_TEXT_BYTES = 2 ** 31 - 1;
const MAX_TEXTS = 100_000_000;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder('utf-8', { ignoreBOM: true })];

/** At least `needed` long, and with room to spare. */
export function withRoom<T extends Uint8Array | Int32Array | Float64Array>(array: T, needed: number): T {
  if (needed <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.ceil(1.5 * needed));
  larger.set(array);
  return larger;
}

/** Texts by number, as UTF-8. As strings they would keep alive all the XML that they were cut from. */
export class Strings {
  size = 0;
  private bytes = new Uint8Array(1024);
  private offsets = new Int32Array(64);
  private readonly file: string;

  constructor(file: string) {
    this.file = file;
  }

  get byteLength(): number {
    return this.bytes.length + this.offsets.byteLength;
  }

  add(text: string): number {
    const from = this.offsets[this.size];
    const most = from + 3 * text.length;
    if (most > MAX_TEXT_BYTES || this.size === MAX_TEXTS) {
      const message = `The workbook has more than the limit of ${grouped(MAX_TEXTS)} texts, or 2 GiB of them.`;
      throw fault('limit', message, { file: this.file });
    }
    this.bytes = withRoom(this.bytes, most);
    this.offsets = withRoom(this.offsets, this.size + 2);
    this.offsets[this.size + 1] = from + encoder.encodeInto(text, this.bytes.subarray(from, most)).written;
    return this.size++;
  }

  isEmpty(index: number): boolean {
    return this.offsets[index] === this.offsets[index + 1];
  }

  text(index: number): string {
    return decoder.decode(this.bytes.subarray(this.offsets[index], this.offsets[index + 1]));
  }
}

/** Gathers the text of a string or a cell from its runs, without the phonetic guides above them. */
export class TextRuns {
  private gathered = '';
  private inText = false;
  private phonetic = false;
  private readonly file: string;

  constructor(file: string) {
    this.file = file;
  }

  open(name: string): void {
    if (name === 'rPh') this.phonetic = true;
    this.inText = name === 'v' || (name === 't' && !this.phonetic);
  }

  close(name: string): void {
    if (name === 'rPh') this.phonetic = false;
    this.inText = false;
  }

  text(text: string): void {
    if (this.inText && (this.gathered += text).length > MAX_TEXT_LENGTH) {
      const message = `The workbook has a text longer than the limit of ${grouped(MAX_TEXT_LENGTH)} characters.`;
      throw fault('limit', message, { file: this.file });
    }
  }

  take(): string {
    const text = this.gathered;
    this.gathered = '';
    return withoutTrailingBlanks(
      text.includes('_x')
        ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
        : text,
    );
  }
}

export function readSharedStrings({ zip, stringsPart }: Workbook): Strings {
  const [strings, runs] = [new Strings(zip.file), new TextRuns(zip.file)];
  // Some programs list the part without writing it. A cell that needs it is reported.
  if (stringsPart && zip.has(stringsPart))
    readXml(zip, stringsPart, {
      open: (name) => runs.open(name),
      text: (text) => runs.text(text),
      close: (name) => (name === 'si' ? void strings.add(runs.take()) : runs.close(name)),
    });
  return strings;
}
