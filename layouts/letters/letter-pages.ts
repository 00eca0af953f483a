import { type Block, fault, type LetterResult, type Result } from '../../core/index.ts';
import { lookNamed } from '../looks/look.ts';
import { type Paginated } from '../pages/draw.ts';
import { type Folio } from '../pages/layout.ts';
import { Page } from '../pages/page.ts';
import { changedNote } from '../standard/changed.ts';
import { groupName, keyText } from '../standard/labels.ts';
import { Composer } from './compose.ts';
import { drawRows } from './draw-rows.ts';
import { Filler } from './fill.ts';
import { letterPaper, letterWidth } from './letter-paper.ts';
import { RecordsTable } from './records-table.ts';
import { GAP_ROW, intoPages, type Row, type Run } from './rows.ts';
import { leastWidth } from './typed-table.ts';
import { wrapRuns } from './wrap-runs.ts';

interface Letter {
  readonly head: readonly Row[];
  readonly pages: readonly (readonly Row[])[];
  readonly foot: readonly Row[];
}

const NO_RECORDS: Block[] = [{ kind: 'paragraph', indent: 0, lines: [[{ text: 'There are no records to report.' }]] }];

function heightOf(rows: readonly Row[]): number {
  return rows.reduce((sum, { height }) => sum + height, 0);
}

function hasPageNumber(rows: readonly Row[]): boolean {
  return rows.some(({ pieces }) => pieces?.some(({ runs }) => runs.some(({ page }) => page === 'number')));
}

/** Every letter is composed once to count its pages, and again when one of them is drawn. */
class LetterPages implements Paginated {
  readonly layout: Paginated['layout'];
  readonly count: number;
  /** The pages of the longest letter. */
  readonly longest: number = 1;
  private readonly result: Result;
  private readonly letter: LetterResult;
  private readonly folio: Folio;
  private readonly composer: Composer;
  /** Each letter's first page, then the number of pages. */
  private readonly starts: Int32Array;
  private readonly page = new Page();
  private last?: { readonly index: number; readonly letter: Letter };

  constructor(result: Result, letter: LetterResult, digits: number) {
    const { options, path, title } = result;
    this.result = result;
    this.letter = letter;
    this.folio = { number: 0, count: 0, digits };
    const blocks = [...letter.text, ...letter.header, ...letter.footer];
    const least = blocks.reduce((most, block) => Math.max(most, block.kind === 'table' ? leastWidth(block) : 0), 0);
    if (least > (options.lineSize ?? Infinity)) {
      const message = `A table in the letter needs ${least} characters a line, but lineSize is ${options.lineSize}.`;
      throw fault('too-wide', message, { path: [...path, 'options', 'lineSize'] });
    }
    const usual = Math.max(least, letterWidth(options));
    const hasTable = result.count > 0 && blocks.some(({ kind }) => kind === 'records');
    const table = hasTable ? new RecordsTable(result, letter, this.folio, usual) : undefined;
    const paper = letterPaper(table?.width ?? usual, options);
    this.composer = new Composer(new Filler(letter.values, result, digits), paper.columns, table);
    const look = lookNamed(result.design?.spec.look);
    const layout = { title, paper, look, characters: new Set(table?.characters), hasItalics: false };
    this.layout = layout;

    this.starts = new Int32Array(Math.max(2, letter.letters.starts.length));
    for (let index = 0; index + 1 < this.starts.length; index++) {
      const { head, pages, foot } = this.composed(index);
      this.starts[index + 1] = this.starts[index] + pages.length;
      this.longest = Math.max(this.longest, pages.length);
      for (const rows of [head, foot, ...pages])
        for (const { pieces = [] } of rows)
          for (const { runs } of pieces)
            for (const { text, weight } of runs) {
              layout.hasItalics ||= weight === 'italic' || weight === 'boldItalic';
              for (const character of text.match(/[^ -~]/gu) ?? []) layout.characters.add(character);
            }
    }
    this.count = this.starts[this.starts.length - 1];
  }

  private notes(runs: readonly Run[], align: 'left' | 'right'): Row[] {
    const width = this.layout.paper.columns;
    return wrapRuns(runs, width, 'note').map((line) => ({
      height: 1,
      pieces: [{ column: 0, width, align, style: 'note', runs: line }],
    }));
  }

  /** A letter in another language gets no English word. */
  private pageNumber(): Row[] {
    const [before, between] = /^en\b/i.test(this.result.options.language ?? 'en') ? ['Page ', ' of '] : ['', ' / '];
    const [weight, text] = ['regular' as const, '0'.repeat(this.folio.digits)];
    const runs: Run[] = [
      { text: before, weight },
      { text, weight, page: 'number' },
      { text: between, weight },
      { text, weight, page: 'count' },
    ];
    return this.notes(runs.slice(before ? 0 : 1), 'right');
  }

  private composed(index: number): Letter {
    if (this.last?.index === index) return this.last.letter;
    const { composer, result } = this;
    const { text, header, footer } = result.count ? this.letter : { text: NO_RECORDS, header: [], footer: [] };
    const top = composer.rows(header, index, 'prose');
    const head = top.length ? [...top, GAP_ROW] : [];
    const note = changedNote(result);
    const edited = note ? this.notes([{ text: note, weight: 'regular' }], 'left') : [];
    const own = [...composer.rows(footer, index, 'note'), ...edited];
    const rows = composer.rows(text, index, 'prose');
    const withFoot = (foot: readonly Row[]): Letter => {
      const taken = head.length + foot.length + Math.sign(foot.length);
      if (taken >= this.layout.paper.rows) {
        const message = `The header and the footer take ${taken} lines, which leaves no room on a page of ${this.layout.paper.rows}. Shorten them, or set pageSize to ${taken + 1} or more.`;
        throw fault('page-size', message, { path: [...result.path, 'options', 'pageSize'] });
      }
      return { head, foot, pages: intoPages(rows, this.layout.paper.rows - taken) };
    };
    let letter = withFoot(own);
    if (letter.pages.length > 1 && !hasPageNumber([...head, ...own])) letter = withFoot([...own, ...this.pageNumber()]);
    this.last = { index, letter };
    return letter;
  }

  /** A letter goes by its group's key, or else by its number. */
  private nameOf(index: number): string {
    const { result, letter } = this;
    const control = result.levels.find(({ level }) => level === letter.level)?.control;
    return control ? groupName(control, keyText(control, index, result)) : String(index + 1);
  }

  draw(index: number, structured = false): Page {
    const { page, folio, starts } = this;
    let [low, high] = [0, starts.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle] <= index) low = middle;
      else high = middle;
    }
    const { head, pages, foot } = this.composed(low);
    const body = [...head, ...pages[index - starts[low]]];
    [folio.number, folio.count] = [index - starts[low] + 1, pages.length];
    page.clear(index + 1);
    if (structured && this.result.count && index === starts[low])
      page.bookmarks.push({ depth: 0, label: this.nameOf(low), row: 0 });
    const { rows } = this.layout.paper;
    page.rows = foot.length ? rows : body.length;
    drawRows(page, body, 0, folio, this.letter);
    drawRows(page, foot, rows - foot.length, folio, this.letter);

    // The empty rows above the foot take up the slack. A page full of tall headings is set closer.
    const used = heightOf(body) + heightOf(foot);
    const scale = Math.min(1, rows / used);
    page.heights = new Float64Array(page.rows).fill(Math.max(0, rows - used) / (rows - body.length - foot.length));
    page.heights.set(body.map(({ height }) => scale * height));
    page.heights.set(
      foot.map(({ height }) => scale * height),
      page.rows - foot.length,
    );
    return page;
  }
}

export function letterPages(result: Result): Paginated {
  const letter = result.letter as LetterResult;
  // A page's number needs its room before the pages can be counted.
  for (let digits = 2; ;) {
    const pages = new LetterPages(result, letter, digits);
    if (String(pages.longest).length <= digits) return pages;
    digits = String(pages.longest).length;
  }
}
