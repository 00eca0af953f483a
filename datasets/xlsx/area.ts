export const [LAST_ROW, LAST_COLUMN] = [1_048_576, 16_384];

/** A block of cells, counted from 1 with both ends in. An end that is left out is open. */
export interface Area {
  readonly top?: number;
  readonly left?: number;
  readonly bottom?: number;
  readonly right?: number;
}

/** Of a reference such as `AB12`; 0 if it starts with no letter. */
export function columnNumber(reference: string): number {
  let column = 0;
  for (let at = 0, letter; (letter = (reference.charCodeAt(at) | 32) - 96) > 0 && letter <= 26; at++)
    column = 26 * column + letter;
  return column;
}

export function columnLetters(column: number): string {
  return column ? columnLetters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : '';
}

export function cellName(row: number, column: number): string {
  return `${columnLetters(column)}${row}`;
}

/** `A5:F15`, `A:F`, `5:15`, `A5:F`, or `A5` for all from that cell on. */
export function parseArea(text: string): Area | undefined {
  const match = /^([A-Z]{0,3})([1-9]\d*)?(?::([A-Z]{0,3})([1-9]\d*)?)?$/i.exec(text.replace(/[$ ]/g, ''));
  if (!match) return undefined;
  const [, from, fromRow, to = '', toRow] = match;
  const [left, right] = [from, to].map((letters) => columnNumber(letters) || undefined);
  const [top, bottom] = [fromRow, toRow].map((digits) => Number(digits) || undefined);
  const inOrder = (first = 1, last: number, most: number): boolean => first <= last && last <= most;
  const fits = inOrder(left, right ?? LAST_COLUMN, LAST_COLUMN) && inOrder(top, bottom ?? LAST_ROW, LAST_ROW);
  return fits && (text.includes(':') || (left && top)) ? { top, left, bottom, right } : undefined;
}
