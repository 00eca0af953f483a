import {
  type BreakLevel,
  counted,
  type FunctionValues,
  type Result,
  type ResultField,
  spreadOccurrences,
  SYSTEM_FUNCTIONS,
  type SystemFunction,
  take,
} from '../../../core/index.ts';
import { FUNCTION_WORDS, keyColumn, keyHeading, keyTexts } from '../../standard/labels.ts';
import { flatTableOf } from '../flat-table.ts';
import { type Column, labelOf, type Operation, type Table, type Total, type TotalLine } from './table.ts';

type FieldColumn = Column & { readonly field?: ResultField };

const OPERATIONS: readonly SystemFunction[] = ['SUM', 'TOT', 'AVG', 'MIN', 'MAX', 'CNT'] satisfies Operation[];

/** A control field that prints above its group, and has no column, gets one here. */
function hiddenKeys({ levels, fields, count }: Result): Column[] {
  return levels.flatMap(({ control, starts }) => {
    if (!control || fields.includes(control.field)) return [];
    const groups = new Int32Array(count);
    for (let group = 1; group + 1 < starts.length; group++) groups.fill(group, starts[group], starts[group + 1]);
    const values = { ...keyColumn(control), vector: take(control.vector, groups) };
    return { heading: keyHeading(control), series: { values } };
  });
}

/** The totals of a field that does not print, and those of all of a field's occurrences, have a column to themselves. */
function columnsOf(result: Result, levels: readonly BreakLevel[]): FieldColumn[] {
  const totalled = new Set(levels.flatMap(({ functions }) => functions.map(({ field }) => field)));
  const printed = flatTableOf(result).columns.flatMap((values, i, all): FieldColumn[] => {
    const { field, name } = values;
    const own = { field, heading: `${field.heading} ${name.slice(field.name.length)}`.trim(), series: { values } };
    const endsList = name !== field.name && all.at(i + 1)?.field !== field && totalled.has(field);
    return endsList ? [own, { field, heading: `${field.heading} (all)` }] : [own];
  });
  const unprinted = [...totalled].filter((field) => !result.fields.includes(field));
  return [...hiddenKeys(result), ...printed, ...unprinted.map((field) => ({ field, heading: field.heading }))];
}

function totalsOf(each: FunctionValues, columns: readonly FieldColumn[]): Total[] {
  const { field, name, over } = each;
  const operation = OPERATIONS.includes(name) ? (name as Operation) : undefined;
  const [first, last] = [
    columns.findIndex((own) => own.field === field),
    columns.findLastIndex((own) => own.field === field),
  ];
  const whole = { values: { ...each, role: name }, column: last };
  if (first === last) return [{ ...whole, operation }];
  if (name === 'CNT') return [whole];
  const all: Total = { ...whole, operation, span: [first, last - 1] };
  if (!over || !field.across) return [all];
  const { format, ...values } = field.values();
  const occurrences = Array.from(spreadOccurrences({ ...values, format }), ({ vector }, i): Total => {
    return { values: { ...over({ format, vector }), field, role: name }, column: first + i, operation };
  });
  return [...occurrences, all];
}

/** A group can be folded away only above a row of its own, so one without totals ends with its name. */
export function closingLines({ control, starts }: BreakLevel, result: Result): TotalLine[] {
  if (!control) return [];
  const { texts, codes } = keyTexts(control, result);
  const label = (group: number): string =>
    `${texts[codes[group]]}: ${counted(starts[group + 1] - starts[group], 'record')}`;
  return [{ label, totals: [] }];
}

/** A row for each record, and under each group a row for each function. */
export function listTable(result: Result): Table {
  const levels = result.grand ? [result.grand, ...result.levels] : result.levels;
  const columns = columnsOf(result, levels);
  const linesOf = (level: BreakLevel): TotalLine[] =>
    SYSTEM_FUNCTIONS.flatMap((name) => {
      const totals = level.functions.filter((each) => each.name === name).flatMap((each) => totalsOf(each, columns));
      return totals.length ? { label: labelOf(level, FUNCTION_WORDS[name], result), totals } : [];
    });
  return {
    columns,
    entries: result.count,
    levels: levels.map((level) => ({
      starts: level.starts,
      lines: level.functions.length ? linesOf(level) : closingLines(level, result),
      isGrand: level === result.grand,
    })),
  };
}
