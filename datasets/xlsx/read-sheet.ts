import { FanfoldError, fault, grouped } from '../../core/index.ts';
import { type Area, cellName, columnNumber, LAST_COLUMN, LAST_ROW, parseArea } from './area.ts';
import { type CellValue, Kind } from './cell-values.ts';
import { Grid } from './grid.ts';
import { GENERAL, type Look } from './number-formats.ts';
import { TextRuns } from './strings.ts';
import { type Sheet } from './workbook.ts';
import { type Attributes, readXml, type XmlListener } from './xml.ts';
import { Damage, type Zip } from './zip.ts';

/** Rows times columns, of those that hold anything. A few scattered cells could otherwise fill the memory. */
export const MAX_CELLS = 50_000_000;
const MAX_MERGES = 2_000_000;

/** What the sheets of one workbook are read with. */
export interface SheetSource {
  readonly zip: Zip;
  readonly looks: readonly Look[];
  readonly cell: CellValue;
}

class SheetReader implements XmlListener {
  readonly grid: Grid;
  private readonly source: SheetSource;
  private readonly sheet: Sheet;
  private readonly area: Area;
  private readonly runs: TextRuns;
  private row = 0;
  private column = 0;
  /** Those of the cell that is open, if one is. */
  private attributes?: Attributes;
  private inData = false;
  private formula = false;
  private hasValue = false;

  constructor(source: SheetSource, sheet: Sheet, area: Area) {
    this.source = source;
    this.sheet = sheet;
    this.area = area;
    this.grid = new Grid(source.cell.strings);
    this.runs = new TextRuns(source.zip.file);
  }

  open(name: string, attributes: () => Attributes): void {
    if (this.attributes) {
      if (name === 'f') this.formula = true;
      // An inline string replaces a value before it.
      else if (name === 'is') this.runs.take();
      this.hasValue ||= name === 'v' || name === 'is';
      this.runs.open(name);
    } else if (name === 'c' && this.inData) {
      const { r } = (this.attributes = attributes());
      this.column = r ? columnNumber(r) : this.column + 1;
      const row = r ? Number(r.slice(this.column > 702 ? 3 : this.column > 26 ? 2 : 1)) : this.row;
      if (this.column > LAST_COLUMN) this.refuse(`${grouped(LAST_COLUMN)} columns`);
      if (!this.column) throw new Damage('a cell has no column');
      this.moveTo(row);
      this.formula = this.hasValue = false;
    } else if (name === 'row' && this.inData) {
      this.column = 0;
      this.moveTo(Number(attributes().r ?? this.row + 1));
    } else if (name === 'sheetData') this.inData = true;
    else if (name === 'mergeCell') {
      const { top, left, bottom, right } = parseArea(attributes().ref ?? '') ?? {};
      if (top && left && bottom && right && this.grid.merges.push({ top, left, bottom, right }) > MAX_MERGES)
        this.refuse(`${grouped(MAX_MERGES)} merged cells`);
    }
  }

  text(text: string): void {
    this.runs.text(text);
  }

  close(name: string): void {
    if (name === 'c' && this.attributes) {
      this.keep(this.attributes, this.runs.take());
      this.attributes = undefined;
    } else if (name === 'sheetData') this.inData = false;
    else this.runs.close(name);
  }

  place(): string {
    const { grid, row, column } = this;
    if (!row || !column) return `in sheet ${this.sheet.name}${row ? ` near row ${row}` : ''}`;
    const heading =
      grid.rows[0] < row && grid.kind(0, column) === Kind.text ? ` (${grid.text(0, column).slice(0, 60)})` : '';
    return `in sheet ${this.sheet.name} ${this.attributes ? 'at' : 'after'} cell ${cellName(row, column)}${heading}`;
  }

  private moveTo(row: number): void {
    if (row > LAST_ROW) this.refuse(`${grouped(LAST_ROW)} rows`);
    if (!Number.isInteger(row) || row < Math.max(1, this.grid.rows[Math.max(0, this.grid.lines - 1)]))
      throw new Damage('its rows are out of order');
    this.row = row;
  }

  private keep({ t = 'n', s = '0' }: Attributes, content: string): void {
    const { row, column, grid, source } = this;
    const { top = 1, left = 1, bottom = LAST_ROW, right = LAST_COLUMN } = this.area;
    if (row < top || row > bottom || column < left || column > right) return;
    source.cell.decode(t, this.hasValue ? content : undefined, source.looks[Number(s)] ?? GENERAL, this.formula);
    if (source.cell.kind === Kind.empty) return;
    grid.add(row, column, source.cell);
    if (grid.lines * grid.columns.size > MAX_CELLS)
      this.refuse(`${grouped(MAX_CELLS)} cells, as rows times columns. Set range to read fewer`);
  }

  private refuse(limit: string): never {
    throw fault('limit', `Sheet ${this.sheet.name} has more than the limit of ${limit}.`, {
      file: this.source.zip.file,
    });
  }
}

/** One pass over a sheet's XML. The dimension that it states is often wrong, and is not used. */
export function readSheet(source: SheetSource, sheet: Sheet, area: Area): Grid {
  const reader = new SheetReader(source, sheet, area);
  readXml(source.zip, sheet.part, reader);
  return reader.grid;
}

/** Reads only as far as the first value. A faulty sheet may have data, and is reported if it is chosen. */
export function hasData(zip: Zip, { part }: Sheet): boolean {
  let [inValue, found] = [false, false];
  try {
    readXml(zip, part, {
      open: (name) => (inValue = name === 'v' || name === 't' || name === 'f'),
      close: () => (inValue = false),
      text: () => (found ||= inValue),
      done: () => found,
    });
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return true;
    throw thrown;
  }
  return found;
}
