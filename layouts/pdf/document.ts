import PDFDocument from 'pdfkit';

/** The parts of pdfkit's embedded font that setting text by hand needs. */
export interface EmbeddedFont {
  readonly id: string;
  readonly font: { hasGlyphForCodePoint(code: number): boolean };
  encode(text: string): [string[], { advanceWidth: number }[]];
  ref(): unknown;
}

/** A pdfkit document whose bytes are taken after each page, since its own stream ignores backpressure. */
export class PdfDocument extends PDFDocument {
  // Only declared: the base constructor already writes, and an initialiser would wipe that.
  declare private written?: Uint8Array[];

  /** pdfkit hands every piece of the file to this method of its stream. */
  override push(chunk: Uint8Array | null): boolean {
    if (chunk) (this.written ??= []).push(chunk);
    return true;
  }

  /** What has been written since the last call. */
  drain(): Uint8Array<ArrayBuffer> {
    const pieces = this.written?.splice(0) ?? [];
    const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
    pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
    return bytes;
  }

  embed(file: Uint8Array): EmbeddedFont {
    return (this.font(file) as unknown as { _font: EmbeddedFont })._font;
  }

  /** Starts a page, and gives it content that is set in `fonts`. */
  addDrawnPage(size: [number, number], userUnit: number, fonts: readonly EmbeddedFont[], content: Uint8Array): void {
    const { page } = this.addPage({ size, margin: 0, userUnit } as PDFKit.PDFDocumentOptions);
    for (const font of fonts) (page.fonts as Record<string, unknown>)[font.id] = font.ref();
    page.write(content);
  }
}
