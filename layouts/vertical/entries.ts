import { isNumeric, type Result, type ResultField } from '../../core/index.ts';
import { type Content, listContent } from '../cells/cell.ts';
import { firstOccurrence, goesAcross, OccurrenceLines, occurrenceNumbers } from '../cells/occurrences.ts';
import { isAmount } from '../cells/printer.ts';
import { widestLine } from '../cells/wrap.ts';
import { type Folio } from '../pages/layout.ts';
import { GAP } from '../standard/columns.ts';
import { fieldContent } from '../standard/list.ts';

export interface FieldEntry {
  readonly label: string;
  readonly field: ResultField;
  readonly content: Content;
  /** Amounts end at one place, so that they and their totals line up. */
  readonly isAmount: boolean;
}

/** Members of a periodic group, as a small table with a line for each occurrence. */
export interface GroupEntry {
  readonly label: string;
  readonly members: readonly (FieldEntry & { readonly width: number })[];
  readonly numbers: Content;
  /** For each record, 0 if it has occurrences and -1 if not. */
  readonly filled: Int32Array;
  readonly width: number;
}

/** Text in a group's table wraps at this width. */
const WIDEST_MEMBER = 30;

/** Neighbours in one periodic group come together. */
function runsOf(result: Result): ResultField[][] {
  const runs: ResultField[][] = [];
  const groupOf = (field?: ResultField): string | undefined =>
    field?.dimensions && !goesAcross(field, result) ? field.periodicGroup : undefined;
  const isLevel = (a: ResultField, b: ResultField): boolean => {
    const [ours, theirs] = [a, b].map((field) => field.values().offsets?.[0]);
    return firstOccurrence(a) === firstOccurrence(b) && Boolean(ours?.every((start, i) => start === theirs?.[i]));
  };
  for (const field of result.fields) {
    const last = runs.at(-1);
    if (last && groupOf(field) && groupOf(field) === groupOf(last[0]) && isLevel(field, last[0])) last.push(field);
    else runs.push([field]);
  }
  return runs;
}

/** What each record prints, from top to bottom. A group's table wider than `room` is listed field by field. */
export function entriesOf(result: Result, folio: Folio, room: number): (FieldEntry | GroupEntry)[] {
  const entry = (field: ResultField, occurrences = new OccurrenceLines()): FieldEntry => ({
    label: field.heading,
    field,
    content: fieldContent(field, result, folio, occurrences),
    isAmount:
      isNumeric(field.format) &&
      (field.dimensions
        ? field.dimensions === 1 && !field.across
        : field.mask !== undefined || isAmount({ field }, result)),
  });
  return runsOf(result).flatMap((run): (FieldEntry | GroupEntry)[] => {
    if (run.length === 1) return [entry(run[0])];
    const [field, occurrences] = [run[0], new OccurrenceLines()];
    const members = run.map((each) => {
      const own = entry(each, occurrences);
      const { width, wraps } = own.content;
      const heading = Math.min(widestLine(own.label), WIDEST_MEMBER);
      return { ...own, width: Math.max(1, heading, wraps ? Math.min(width, WIDEST_MEMBER) : width) };
    });
    const width = members.reduce((sum, member) => sum + member.width + GAP, -GAP);
    if (width > room) return run.map((each) => entry(each));

    const [starts] = field.values().offsets ?? [];
    const { texts, codes } = occurrenceNumbers(field, starts);
    const numbers = {
      ...occurrences.level(
        field,
        starts,
        listContent(
          texts.map((n) => `(${n})`),
          codes,
          false,
        ),
      ),
      asItem: () => ({ text: '({*OCCURRENCE})' }),
    };
    const filled = starts.subarray(1).map((end, record) => (end > starts[record] ? 0 : -1));
    return [{ label: field.groupName ?? '', members, numbers, filled, width }];
  });
}
