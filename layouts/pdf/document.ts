// All that reaches into pdfkit is here. Its own pages, outline and tags stay in memory until the end, so they are not used.
import PDFDocument from 'pdfkit';
import { ByteWriter } from '../cells/byte-writer.ts';
import { crossReferences } from './cross-references.ts';
import { subsetOf } from './subset.ts';

/** An object of the file. It has its number at once, and is written when it is ended. */
export interface Reference {
  id: number;
  data: unknown;
  /** Whether pdfkit is to compress its stream. */
  compress: boolean;
  end(stream?: Uint8Array): void;
}

/** The parts of pdfkit's embedded font that setting text by hand needs. The three lists are by the glyph's number in the PDF. */
export interface EmbeddedFont {
  readonly id: string;
  readonly scale: number;
  readonly font: {
    hasGlyphForCodePoint(code: number): boolean;
    glyphForCodePoint(code: number): { id: number; advanceWidth: number };
  };
  readonly subset: { readonly glyphs: number[]; encode(): Uint8Array };
  readonly widths: number[];
  readonly unicode: number[][];
  ref(): Reference;
}

export interface EmbeddedJpeg {
  readonly width: number;
  readonly height: number;
  readonly orientation: number;
  readonly colorSpace: string | undefined;
  readonly obj: Reference;
  embed(pdf: PdfDocument): void;
}

export type Deflate = (bytes: Uint8Array) => Uint8Array;

interface Internals {
  readonly _root: Reference & { data: Record<string, unknown> & { Pages: Reference } };
  readonly _info: Reference;
  readonly _id: Uint8Array;
  _offset: number;
  readonly _offsets: number[];
  readonly _font: EmbeddedFont;
  _refEnd(placed: { id: number; offset: number }): void;
  _finalize(): void;
  ref(data: unknown): Reference & { slot: number };
  openImage(bytes: Uint8Array): EmbeddedJpeg;
}

const pdfkit = PDFDocument.prototype as unknown as Internals;
/** pdfkit also takes a font that is parsed already, which spares each of many small PDFs the work. */
const parsedFonts = new WeakMap<Uint8Array, unknown>();
const PAGES_A_BRANCH = 128;
const LONG_TABLE = 2000;
const LINE_FEED = 10;
/** Keeps a text within the 32,767 bytes that a PDF/A's string may have. */
export const MAX_TEXT = 16_000;

/** PDF syntax, which pdfkit writes as it is. */
export class Syntax {
  private readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  get [Symbol.toStringTag](): string {
    return 'Syntax';
  }

  toString(): string {
    return this.text;
  }
}

export function utf16(text: string): string {
  let hex = '';
  for (let i = 0; i < text.length; i++) hex += text.charCodeAt(i).toString(16).padStart(4, '0');
  return hex;
}

/** A user's text as a PDF string. In hexadecimal, no character of it can be syntax. */
export function textString(text: string): string {
  return `<feff${utf16(text.slice(0, MAX_TEXT))}>`;
}

export function references(ids: readonly number[]): string {
  return ids.map((id) => `${id} 0 R`).join(' ');
}

/** A pdfkit document that keeps a few numbers of each page, and whose bytes are taken as they come. */
export class PdfDocument extends PDFDocument {
  // Only declared: the base constructor already writes, and an initialiser would wipe that.
  declare private written?: ByteWriter;
  declare private packed?: number;
  /** What the pages' contents name. They share one dictionary. */
  readonly resources: Readonly<Record<'Font' | 'XObject', Record<string, Reference>>> = { Font: {}, XObject: {} };
  private readonly shared = this.object(this.resources);
  /** For each pack, its number and how many objects it holds. */
  private readonly packs: number[] = [];
  private readonly branches: number[] = [];
  private branch: { readonly node: Reference; readonly pages: number[] } | undefined;
  private pageCount = 0;
  private readonly deflate: Deflate | undefined;

  constructor(options: PDFKit.PDFDocumentOptions, deflate?: Deflate) {
    super(options);
    this.deflate = deflate;
  }

  private get internals(): Internals {
    return this as unknown as Internals;
  }

  get catalog(): Record<string, unknown> {
    return this.internals._root.data;
  }

  /** pdfkit would make a buffer of each piece of the file, and push it into a stream that ignores backpressure. */
  protected _write(piece: string | Uint8Array): void {
    const out = (this.written ??= new ByteWriter(1 << 16));
    const [bytes, start] = [out.reserve(piece.length + 1), out.length];
    let end = start + piece.length;
    if (typeof piece === 'string') {
      for (let i = 0; i < piece.length; i++) bytes[start + i] = piece.charCodeAt(i);
      bytes[end++] = LINE_FEED;
    } else bytes.set(piece, start);
    out.length = end;
    this.internals._offset += end - start;
  }

  /** Its stream is never read, so it need not be ended. */
  override push(): boolean {
    return true;
  }

  /** What has been written since the last call. */
  drain(): Uint8Array<ArrayBuffer> {
    return this.written?.take() ?? new Uint8Array();
  }

  /** pdfkit numbers an object by its slot in a list of offsets. Packed objects have numbers but no slots. */
  override ref(data: unknown): PDFKit.PDFKitReference {
    const reference = pdfkit.ref.call(this, data);
    reference.slot = reference.id;
    reference.id += this.packed ?? 0;
    return reference as unknown as PDFKit.PDFKitReference;
  }

  protected _refEnd({ slot, offset }: { slot: number; offset: number }): void {
    pdfkit._refEnd.call(this, { id: slot, offset });
  }

  object(data: unknown = {}): Reference {
    return this.ref(data);
  }

  /** Writes an object now, with its stream if it has one. */
  add(data: unknown, stream?: Uint8Array): Reference {
    const reference = this.object(data);
    reference.end(stream);
    return reference;
  }

  /** Writes an object that already has its number. */
  complete(reference: Reference, syntax: string): void {
    reference.data = new Syntax(syntax);
    reference.end();
  }

  /** Writes an object with a stream of the kind that each page has. */
  private endPageStream(reference: Reference, entries: object, stream: Uint8Array): void {
    reference.data = { ...entries, Filter: 'FlateDecode' };
    reference.compress = !this.deflate;
    reference.end(this.deflate?.(stream) ?? stream);
  }

  /** Writes small objects into one compressed stream. `objects` is given the first one's number, which is returned. */
  pack(objects: (first: number) => readonly string[]): number {
    const stream = this.object();
    const bodies = objects(stream.id + 1);
    let offset = 0;
    const index = bodies
      .map((body, i) => `${stream.id + 1 + i} ${(offset += body.length + 1) - body.length - 1} `)
      .join('');
    const entries = { Type: 'ObjStm', N: bodies.length, First: index.length };
    this.endPageStream(stream, entries, new TextEncoder().encode(index + bodies.join('\n')));
    this.packed = (this.packed ?? 0) + bodies.length;
    this.packs.push(stream.id, bodies.length);
    return stream.id + 1;
  }

  embed(file: Uint8Array): EmbeddedFont {
    this.font((parsedFonts.get(file) as Uint8Array | undefined) ?? file);
    const { _font: embedded } = this.internals;
    parsedFonts.set(file, embedded.font);
    embedded.subset.encode = () => subsetOf(file, embedded.subset.glyphs);
    return embedded;
  }

  openJpeg(bytes: Uint8Array): EmbeddedJpeg {
    return this.internals.openImage(bytes);
  }

  /** Adds a page with these entries in its dictionary, and returns its object's number. */
  addDrawnPage(entries: string, content: Uint8Array): number {
    const { node, pages } = (this.branch ??= { node: this.object(), pages: [] });
    const contents = this.object();
    this.endPageStream(contents, {}, content);
    const links = `/Parent ${node.id} 0 R /Resources ${this.shared.id} 0 R /Contents ${contents.id} 0 R`;
    const { id } = this.add(new Syntax(`<< /Type /Page ${links} ${entries} >>`));
    this.pageCount++;
    if (pages.push(id) === PAGES_A_BRANCH) this.endBranch();
    return id;
  }

  private endBranch(): void {
    if (!this.branch) return;
    const [{ node, pages }, root] = [this.branch, this.internals._root.data.Pages];
    this.complete(
      node,
      `<< /Type /Pages /Parent ${root.id} 0 R /Count ${pages.length} /Kids [${references(pages)}] >>`,
    );
    this.branches.push(node.id);
    this.branch = undefined;
  }

  override end(): void {
    this.endBranch();
    const Kids = new Syntax(`[${references(this.branches)}]`);
    this.internals._root.data.Pages.data = { Type: 'Pages', Count: this.pageCount, Kids };
    this.shared.end();
    super.end();
  }

  /** pdfkit would take the catalog's tags for its own. */
  override endMarkings(): void {}

  /** Only a stream of cross-references can point into a pack, and only a stream is compressed. */
  protected _finalize(): void {
    if (!this.packed && this.internals._offsets.length < LONG_TABLE) return pdfkit._finalize.call(this);
    const { _root: Root, _info: Info, _id: id, _offset: start, _offsets: offsets } = this.internals;
    const { entries, bytes } = crossReferences([...offsets, start], this.packs);
    this.add({ ...entries, Root, Info, ID: [id, id] }, bytes);
    this._write(`startxref\n${start}\n%%EOF`);
  }
}
