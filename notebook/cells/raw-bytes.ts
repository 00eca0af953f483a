import { html, type TemplateResult } from 'lit';
import { codepage, hexText } from '../../core/index.ts';

const [ROWS, WIDEST, USUAL] = [4, 400, 100];

/** As many of a file's bytes as `rawBytes` can show. */
export function rawSample(blob: Blob, start: number, length = 0): Promise<ArrayBuffer> {
  return blob.slice(start, start + ROWS * Math.min(32_760, Math.max(length, WIDEST))).arrayBuffer();
}

function rowsOf(bytes: Uint8Array, length: number | undefined, ebcdic: boolean): Uint8Array[] {
  const rows: Uint8Array[] = [];
  const hasLines = !length && !ebcdic && bytes.includes(0x0a);
  for (let at = 0; at < bytes.length && rows.length < ROWS;) {
    const end = hasLines ? bytes.indexOf(0x0a, at) + 1 || bytes.length : at + (length || USUAL);
    rows.push(bytes.subarray(at, Math.min(end, at + WIDEST)));
    at = end;
  }
  return rows;
}

/** The first records under a ruler, each byte's two hexadecimal digits below its character as a mainframe shows them. */
export function rawBytes(bytes: Uint8Array, length?: number, encoding?: string): TemplateResult {
  const count = (blank: number, zero: number): number =>
    bytes.filter((byte) => byte === blank || (byte >= zero && byte < zero + 10)).length;
  const ebcdic = encoding
    ? /^(cp(037|2|500|871|1047|11)|ibm|ebcdic)/i.test(encoding)
    : count(0x40, 0xf0) > count(0x20, 0x30);
  const page = codepage(ebcdic ? (encoding?.startsWith('cp') ? encoding : 'cp037') : 'latin1');
  const rows = rowsOf(bytes, length, ebcdic);
  const width = Math.max(0, ...rows.map((row) => row.length));
  const ruler = Array.from({ length: Math.ceil(width / 10) }, (_, i) => `${10 * i + 1}`.padEnd(10, '·'))
    .join('')
    .slice(0, width);
  const shown = (row: Uint8Array): TemplateResult => {
    const hex = hexText(row);
    const halves = [hex.replace(/(.)./g, '$1'), hex.replace(/.(.)/g, '$1')];
    return html`<div>
      <b>${page.decode(row).replace(/[\p{C}\xad]/gu, '·')}</b>${halves.map((half) => html`<span>${half}</span>`)}
    </div>`;
  };
  return html`<div class="raw-bytes" role="group" tabindex="0" aria-label="The file's first bytes">
    <span>${ruler}</span>${rows.map(shown)}
  </div>`;
}
