export const XML_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SCHEMAS = 'http://schemas.openxmlformats.org';
export const MAIN_NAMESPACE = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** What XML forbids, or a parser would change. */
const UNSAFE = /[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** For a name or a property, where a forbidden character becomes a blank. */
export function escaped(text: string): string {
  return text.replace(UNSAFE, ' ').replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** A cell's text. A workbook spells any character as `_x001B_`, so none is lost. */
export function inlineText(text: string): string {
  const spelled = text
    .replace(/_(?=x[\da-f]{4})/gi, '_x005F_')
    .replace(UNSAFE, (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`);
  return `<is><t${/^\s|\s$|\n|\t| {2}/.test(text) ? ' xml:space="preserve"' : ''}>${escaped(spelled)}</t></is>`;
}

/** A, B … Z, AA. */
export function columnName(column: number): string {
  return (column >= 26 ? columnName(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

/** At most so many UTF-16 units, without half of a character. */
export function cut(text: string, length: number): string {
  return text.length > length ? text.slice(0, length).replace(/[\ud800-\udbff]$/, '') : text;
}
