import { FanfoldError, type LetterResult, type Result } from '../../core/index.ts';
import { type Element, type Folio, lineHeight } from '../pages/layout.ts';
import { BUSINESS } from '../looks/business.ts';
import { listBody } from '../standard/list.ts';
import { headings } from '../standard/page-top.ts';
import { type Body } from '../standard/standard-layout.ts';
import { GAP_ROW, type Row } from './rows.ts';

/** A table that needs more than the letter's width makes its type smaller, by this much before its texts wrap. */
const WIDENING = 1.2;

function rowsOf(element: Element, index: number, isRecord = false, rows: Row[] = []): Row[] {
  for (const line of element) {
    const height = line.items.length && line.items[0].style in BUSINESS.rules ? 0.6 : 1;
    for (let part = 0, parts = lineHeight(line, index, true); part < parts; part++)
      rows.push({ height, table: { line, index, part, isRecord }, keep: true, headings: undefined });
  }
  return rows;
}

/** The list layout of the table's columns, in the letter's width if that can be done. */
function bodyOf(result: Result, letter: LetterResult, folio: Folio, width: number): Body {
  const { options, path } = result;
  const attempt = (lineSize?: number, least = width): Body => {
    const grand = letter.letters.functions.length ? letter.letters : undefined;
    const table = {
      ...result,
      fields: letter.columns,
      levels: letter.levels,
      grand,
      options: { ...options, lineSize },
    };
    return listBody(table, folio, [...path, 'options'], least);
  };
  if (options.lineSize) return attempt(options.lineSize);
  const widest = Math.floor(WIDENING * width);
  const hasWrapped = ({ list }: Body): number =>
    list.flatMap(({ items }) => items).reduce((sum, { cell }) => sum + (cell?.mostLines ?? 0), 0);
  const fitting = (lineSize: number): Body | undefined => {
    try {
      return attempt(lineSize);
    } catch (thrown) {
      if (thrown instanceof FanfoldError) return undefined;
      throw thrown;
    }
  };
  const wide = fitting(widest) ?? attempt();
  const narrow = wide.sheet.grid.width > width ? fitting(width) : undefined;
  return narrow && hasWrapped(narrow) <= hasWrapped(wide) ? narrow : wide;
}

/** Each letter's records, as a list shows them: with headings, inner control breaks and totals. */
export class RecordsTable {
  readonly width: number;
  readonly characters: ReadonlySet<string>;
  private readonly body: Body;
  private readonly starts: Int32Array;
  private readonly headings: readonly Row[];
  /** For each inner level, the first group of each letter. */
  private readonly firstGroups: readonly Int32Array[];

  constructor(result: Result, letter: LetterResult, folio: Folio, width: number) {
    const { sheet, groupings } = (this.body = bodyOf(result, letter, folio, width));
    this.headings = rowsOf([...headings(sheet), sheet.rule('heavy-rule')], 0);
    this.width = sheet.grid.width;
    this.characters = sheet.characters;
    this.starts = letter.letters.starts;
    this.firstGroups = groupings.map(({ starts }) => {
      let group = 0;
      return this.starts.map((record) => {
        while (starts[group] < record) group++;
        return group;
      });
    });
  }

  /** A record stays whole, with the headers before it and the totals after it. */
  addRows(letter: number, rows: Row[]): void {
    const { list, groupings, ending } = this.body;
    const [first, end] = [this.starts[letter], this.starts[letter + 1]];
    const groups = this.firstGroups.map((firsts) => firsts[letter]);
    const totals = ending.filter(({ items }) => items.length);
    rows.push(...this.headings);
    for (let record = first; record < end; record++) {
      if (record > first && groupings.some(({ starts, spaced }, level) => spaced && starts[groups[level]] === record))
        rows.push(GAP_ROW);
      const from = rows.length;
      let top = this.headings;
      for (const [level, { starts, header }] of groupings.entries()) {
        if (starts[groups[level]] === record) rowsOf(header, groups[level], false, rows);
        else if (header.length) top = rowsOf(header, groups[level], false, [...top]);
      }
      rowsOf(list, record, true, rows);
      for (let level = groupings.length - 1; level >= 0; level--) {
        const { starts, footer } = groupings[level];
        if (starts[groups[level] + 1] === record + 1) rowsOf(footer, groups[level]++, false, rows);
      }
      if (record + 1 === end) rowsOf(totals, letter, false, rows);
      for (let at = from; at < rows.length; at++) rows[at].headings = top;
      if (rows.length > from) rows[rows.length - 1].keep = false;
    }
  }
}
