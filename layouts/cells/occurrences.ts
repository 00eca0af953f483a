// A repeating field prints its occurrences one under the other. Those of a further dimension go across.
import { type Nested, nestedAt, type Result, type ResultField, sequence } from '../../core/index.ts';
import { type Cell, type Content, listContent } from './cell.ts';
import { contentOf, type Printable, printedTexts } from './printer.ts';

/** The number of a field's first printed occurrence in a dimension. */
export function firstOccurrence({ firstOccurrences }: ResultField, dimension = 0): number {
  return firstOccurrences?.[dimension] ?? 1;
}

/** Whether a field's outermost occurrences stand side by side. A list in a group that prints down stays level with it. */
export function goesAcross({ across, dimensions = 0, periodicGroup }: ResultField, { fields }: Result): boolean {
  if (!across || !dimensions) return false;
  return (
    dimensions === 1 || !periodicGroup || fields.every((each) => each.periodicGroup !== periodicGroup || each.across)
  );
}

/** The number of each of a field's outermost occurrences. */
export function occurrenceNumbers(field: ResultField, starts: Int32Array): { texts: string[]; codes: Int32Array } {
  const codes = new Int32Array(starts[starts.length - 1]);
  for (let record = 0; record + 1 < starts.length; record++)
    for (let at = starts[record]; at < starts[record + 1]; at++) codes[at] = at - starts[record];
  const most = codes.reduce((a, b) => Math.max(a, b), 0) + 1;
  return { texts: Array.from(sequence(most), (n) => String(firstOccurrence(field) + n)), codes };
}

/** One line for each list of the first of `offsets`. */
export function textsAcross(
  column: Printable,
  offsets: readonly Int32Array[],
  result: Result,
): { texts: string[]; codes: Int32Array } {
  const { texts, codes } = printedTexts(column, result);
  const across = (items: Nested<string>): string =>
    Array.isArray(items) ? items.map((item) => (Array.isArray(item) ? `(${across(item)})` : item)).join('; ') : items;
  const lists = sequence(offsets[0].length - 1);
  const line = (list: number): string => across(nestedAt(offsets, list, (item) => texts[codes[item]].trim()));
  return { texts: Array.from(lists, line), codes: lists };
}

/** The cells of a periodic group's members. Each occurrence is as tall as its tallest member, so they stay level. */
class Level {
  private readonly cells: Cell[] = [];
  readonly starts: Int32Array;
  /** The empty lines between two occurrences. */
  spacing = 0;
  private measured?: { tops: Int32Array; mostLines: number };

  constructor(starts: Int32Array) {
    this.starts = starts;
  }

  /** The line that each occurrence starts at, counted through all records. Known once every member has its width. */
  private measure(): { tops: Int32Array; mostLines: number } {
    const { starts } = this;
    const tall = this.cells.filter(({ mostLines }) => mostLines > 1);
    const tops = new Int32Array(starts[starts.length - 1] + 1);
    for (let i = 1; i < tops.length; i++)
      tops[i] = tops[i - 1] + this.spacing + tall.reduce((most, cell) => Math.max(most, cell.lines(i - 1)), 1);
    let mostLines = 0;
    for (let i = 1; i < starts.length; i++)
      mostLines = Math.max(mostLines, tops[starts[i]] - tops[starts[i - 1]] - this.spacing);
    return { tops, mostLines };
  }

  add(occurrences: Cell): Cell {
    const { starts } = this;
    this.cells.push(occurrences);
    this.measured = undefined;
    const measured = (): ReturnType<Level['measure']> => (this.measured ??= this.measure());
    return {
      get mostLines() {
        return measured().mostLines;
      },
      lines(record) {
        const { tops } = measured();
        let last = starts[record + 1] - 1;
        while (last >= starts[record] && !occurrences.lines(last)) last--;
        return last < starts[record] ? 0 : tops[last] - tops[starts[record]] + occurrences.lines(last);
      },
      write(record, line, out) {
        const { tops } = measured();
        let [low, high] = [starts[record], starts[record + 1]];
        const wanted = tops[low] + line;
        if (wanted >= tops[high]) return 0;
        while (high - low > 1) {
          const middle = (low + high) >>> 1;
          if (tops[middle] <= wanted) low = middle;
          else high = middle;
        }
        return occurrences.write(low, wanted - tops[low], out);
      },
    };
  }
}

/** The repeating fields of one layout. */
export class OccurrenceLines {
  private readonly levels = new Map<unknown, Level>();

  /** Sets a content that has a value for each occurrence level with the others of the field's group. */
  level(field: ResultField, starts: Int32Array, each: Content, spacing = 0): Content {
    const key = field.periodicGroup ?? field;
    const known = this.levels.get(key);
    // Two groups may have one name.
    const level = known?.starts.every((start, i) => start === starts[i]) ? known : new Level(starts);
    this.levels.set(key, level);
    level.spacing = Math.max(level.spacing, spacing);
    return { ...each, fit: (width, characters) => level.add(each.fit(width, characters)) };
  }

  /** A field that is still marked `across` has no columns to spread over, so all its occurrences share a line. */
  content(column: Printable, result: Result): Content {
    const { field, offsets = [] } = column;
    const across = goesAcross(field, result);
    const lists = across ? offsets : offsets.slice(1);
    const joined = lists.length ? textsAcross(column, lists, result) : undefined;
    const each = joined ? listContent(joined.texts, joined.codes) : contentOf(column, result);
    return across ? each : this.level(field, offsets[0], each);
  }
}
