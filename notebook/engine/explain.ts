import {
  behindFigure,
  type FunctionValues,
  isNumeric,
  type Result,
  type Rows,
  sequence,
  takeValues,
  type Values,
} from '../../core/index.ts';
import { FUNCTION_WORDS, keyText, type TotalPlace } from '../../layouts/index.ts';
import { columnsOf, type Files } from './files.ts';
import { gridTexts, itemText } from './grid-texts.ts';
import type { Explanation } from './outcomes.ts';
import { type Report } from './transactions.ts';

type Column = Values & { readonly name: string };

/** A total, the keys of its group, and the positions in the report of the records that it covers. */
interface Coverage extends Pick<Explanation, 'keys'> {
  readonly total: FunctionValues;
  readonly records: Rows;
}

/** A running total covers all records from the start. */
function coverageOf(result: Result, place: TotalPlace): Coverage {
  if (result.tabular) {
    const { keys, ...rest } = behindFigure(result.tabular, place);
    return { ...rest, keys: keys.map(({ values, index }) => [values.field.heading, keyText(values, index, result)]) };
  }
  const level = [...result.levels, result.grand].find((each) => each?.level === place.level);
  if (!level) throw new RangeError('The report has no such total.');
  const [total, to] = [level.functions[place.position], level.starts[place.group + 1]];
  const keys = result.levels.flatMap(({ level, control, starts }) => {
    if (!control || place.level === 'grand' || Number(level) > place.level) return [];
    const group = starts.findLastIndex((start) => start < to);
    return [[control.field.heading, itemText(control, group) || '(empty)'] as const];
  });
  return { total, keys, records: sequence(to).subarray(total.name === 'TOT' ? 0 : level.starts[place.group]) };
}

/** The grid asks about one total again and again as it scrolls. */
const latest = new WeakMap<Result, { key: string; coverage: Coverage }>();

function coverage(result: Result, place: TotalPlace): Coverage {
  const [key, known] = [[place.level, place.position, place.group].join(), latest.get(result)];
  const found = known?.key === key ? known.coverage : coverageOf(result, place);
  latest.set(result, { key, coverage: found });
  return found;
}

/** The totalled field, the report's other fields, then the rest of each file, at some positions of the report. */
async function columnsAt(
  { result, fileKeys, read }: Report,
  files: Files,
  place: TotalPlace,
  positions: Rows,
): Promise<{ numbers: number[]; columns: Column[] }> {
  const { field } = coverage(result, place).total;
  const own = [field, ...result.editable.filter((each) => each.name !== field.name && !each.page)];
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
  const { total, keys, records } = coverage(report.result, place);
  const sample = Math.min(100, records.length);
  const { columns } = await columnsAt(report, files, place, records.slice(0, sample));
  const texts = gridTexts(columns, sample);
  return {
    keys,
    what: `${FUNCTION_WORDS[total.name]} of ${total.field.heading}`,
    count: records.length,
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
  const positions = coverage(report.result, place).records.slice(first, first + count);
  const { numbers, columns } = await columnsAt(report, files, place, positions);
  return gridTexts(columns, positions.length).map((row, i) => [String(numbers[i]), ...row]);
}
