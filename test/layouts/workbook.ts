// Reads a workbook back with SheetJS, and works its formulas out again as a spreadsheet would.
import { read, utils } from '@e965/xlsx';

export function readWorkbook(bytes) {
  const book = read(bytes, { cellNF: true, cellStyles: true });
  const sheets = book.SheetNames.map((name) => book.Sheets[name]);
  const table = (raw) =>
    sheets.map((sheet) => utils.sheet_to_json(sheet, { header: 1, raw, defval: null, UTC: true, blankrows: true }));
  const cellsIn = (reference, own) => {
    const [, name, range] = /^(?:'(.*)'!)?(.*)$/.exec(reference);
    const [sheet, { s, e }] = [name ? book.Sheets[name.replaceAll("''", "'")] : own, utils.decode_range(range)];
    const cells = [];
    for (let r = s.r; r <= e.r; r++) for (let c = s.c; c <= e.c; c++) cells.push(sheet[utils.encode_cell({ r, c })]);
    return cells.filter((cell) => cell && cell.t !== 'z');
  };
  const workedOut = (formula, sheet) => {
    const rounded = /^ROUND\((.*),(\d+)\)$/.exec(formula);
    if (rounded) {
      const scaled = Number((workedOut(rounded[1], sheet) * 10 ** rounded[2]).toPrecision(12));
      return (Math.sign(scaled) * Math.round(Math.abs(scaled))) / 10 ** rounded[2];
    }
    const [, name, code, references] = /^(\w+)\((?:(\d),)?(.*)\)$/.exec(formula);
    const all = references.split(',').flatMap((reference) => cellsIn(reference, sheet));
    const cells = code ? all.filter(({ f }) => !f?.includes('SUBTOTAL')) : all;
    const numbers = cells.filter(({ t }) => t === 'n').map(({ v }) => v);
    const sum = numbers.reduce((a, b) => a + b, 0);
    const [MIN, MAX] = [Math.min(...numbers), Math.max(...numbers)];
    return { 1: sum / numbers.length, 2: numbers.length, 3: cells.length, 4: MAX, 5: MIN, 9: sum, SUM: sum, MIN, MAX }[
      code ?? name
    ];
  };
  const formulas = sheets.flatMap((sheet) =>
    Object.entries(sheet)
      .filter(([, cell]) => cell.f)
      .map(([at, { f, v }]) => ({ at, formula: f, cached: v, workedOut: workedOut(f, sheet) })),
  );
  return {
    names: book.SheetNames,
    properties: book.Props,
    sheets,
    /** By sheet, row and column: as stored, and as shown. */
    values: sheets.map((sheet) => {
      const { e } = utils.decode_range(sheet['!ref']);
      const row = (r) => Array.from({ length: e.c + 1 }, (_, c) => sheet[utils.encode_cell({ r, c })]?.v ?? null);
      return Array.from({ length: e.r + 1 }, (_, r) => row(r));
    }),
    shown: table(false),
    formulas,
    wrongFormulas: formulas.filter(({ cached, workedOut }) => !(Math.abs(cached - workedOut) < 1e-7)),
  };
}
