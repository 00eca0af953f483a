// Cells as spreadsheets exchange them: tabs between values, and quotes round one that has a tab, a line or a quote.

export function cellsText(rows: readonly (readonly string[])[]): string {
  const written = (text: string): string => (/[\t\r\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const lines = rows.map((row) => row.map(written).join('\t'));
  // The last line's end is not read as another row, so an empty last row needs one of its own.
  return lines.join('\n') + (lines.at(-1) ? '' : '\n');
}

/** A value that only starts with a quote, as in `"Best" tea`, is taken as it stands. */
export function readCells(text: string): string[][] {
  const cell = /(?:"([^"]*(?:""[^"]*)*)"|([^\t\r\n]*))(\t|\r\n?|\n|$)/y;
  const rows: string[][] = [[]];
  for (let match; (match = cell.exec(text));) {
    const [, enclosed, plain, end] = match as (string | undefined)[];
    rows[rows.length - 1].push(enclosed?.replaceAll('""', '"') ?? plain ?? '');
    if (end === '\t') continue;
    if (cell.lastIndex === text.length) break;
    rows.push([]);
  }
  return rows;
}
