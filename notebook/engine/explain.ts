import {
  isNumeric,
  type Nested,
  nestedAt,
  type Result,
  type Rows,
  sequence,
  take,
  takeValues,
  valueAt,
  type Values,
  valueText,
} from '../../core/index.ts';
import { FUNCTION_WORDS, type TotalPlace } from '../../layouts/index.ts';
import { columnsOf, type Files } from './files.ts';
import type { Explanation } from './outcomes.ts';
import { type Report } from './transactions.ts';

type Column = Values & { readonly name: string };

/** Bars part a record's occurrences, and commas the values within one. */
function joined(texts: Nested<string>, separator = ' | '): string {
  return typeof texts === 'string' ? texts : texts.map((each) => joined(each, ', ')).join(separator);
}

/** Values as a grid shows them: whole, with every occurrence, and with no mask. */
export function gridTexts(columns: readonly Values[], count: number): string[][] {
  const text = ({ vector, format }: Values, row: number): string => {
    const plain = valueText(valueAt(vector, row, format), format);
    return format.type === 'T' ? plain.replace('T', ' ') : plain;
  };
  return Array.from({ length: count }, (_, row) =>
    columns.map((column) => joined(nestedAt(column.offsets ?? [], row, (item) => text(column, item)))),
  );
}

function textAt(values: Values, index: number): string {
  return gridTexts([{ ...values, vector: take(values.vector, Int32Array.of(index)) }], 1)[0][0];
}

/** The records that a total covers. A running total covers all from the start. */
function coverage(
  result: Result,
  { level: wanted, position, group }: TotalPlace,
): { total: Result['levels'][0]['functions'][0]; from: number; to: number } {
  const level = [...result.levels, result.grand].find((each) => each?.level === wanted);
  if (!level) throw new RangeError('The report has no such total.');
  const total = level.functions[position];
  return { total, from: total.name === 'TOT' ? 0 : level.starts[group], to: level.starts[group + 1] };
}

/** The totalled field, the report's other fields, then the rest of each file, at some positions of the report. */
async function columnsAt(
  { result, fileKeys, read }: Report,
  files: Files,
  place: TotalPlace,
  positions: Rows,
): Promise<{ numbers: number[]; columns: Column[] }> {
  const { field } = coverage(result, place).total;
  const own = [field, ...result.fields.filter((each) => each !== field && !each.page)];
  const columns: Column[] = own.map((each) => ({
    name: each.name,
    ...takeValues(each.values(), positions),
  }));
  const origins = result.origins(positions);
  for (const { file, rows } of origins) {
    // A stale report's record numbers mean nothing in a file that has changed since.
    const earlier = read.get(file);
    if (!earlier && !fileKeys.has(files.keyOf(file))) continue;
    const names = new Set(columns.map(({ name }) => name));
    for (const column of await (earlier ? columnsOf(earlier, undefined, rows) : files.columns(file, undefined, rows))) {
      if (!names.has(column.name) && !names.has(`${file}.${column.name}`)) columns.push(column);
    }
  }
  return { numbers: Array.from(origins[0].rows, (row) => row + 1), columns };
}

export async function explain(report: Report, files: Files, place: TotalPlace): Promise<Explanation> {
  const { result } = report;
  const { total, from, to } = coverage(result, place);
  const keys = result.levels.flatMap(({ level, control, starts }) => {
    if (!control || place.level === 'grand' || Number(level) > place.level) return [];
    return [
      [
        control.field.heading,
        textAt(
          control,
          starts.findLastIndex((start) => start < to),
        ) || '(empty)',
      ] as const,
    ];
  });
  const sample = Math.min(100, to - from);
  const { columns } = await columnsAt(
    report,
    files,
    place,
    sequence(sample).map((i) => from + i),
  );
  const texts = gridTexts(columns, sample);
  return {
    keys,
    what: `${FUNCTION_WORDS[total.name]} of ${total.field.heading}`,
    count: to - from,
    columns: columns.map(({ name, format }, i) => ({
      name,
      numeric: isNumeric(format),
      width: Math.max(0, ...texts.map((row) => row[i].length)),
    })),
  };
}

/** Each row starts with the record's number in the primary file. */
export async function explainedRows(
  report: Report,
  files: Files,
  place: TotalPlace,
  first: number,
  count: number,
): Promise<string[][]> {
  const { from, to } = coverage(report.result, place);
  const positions = sequence(Math.max(0, Math.min(count, to - from - first))).map((i) => from + first + i);
  const { numbers, columns } = await columnsAt(report, files, place, positions);
  return gridTexts(columns, positions.length).map((row, i) => [String(numbers[i]), ...row]);
}
