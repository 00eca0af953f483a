import {
  DictionaryBuilder,
  parentGroups,
  type Result,
  type TabularKeys,
  type TabularLevel,
  type TabularResult,
  take,
} from '../../../core/index.ts';
import { type Printable } from '../../cells/printer.ts';
import { FUNCTION_WORDS, keyColumn, keyHeading, keyTexts, oneLine } from '../../standard/labels.ts';
import { captionOf } from '../../tabular/caption.ts';
import { type Column, COMBINED_BY, labelOf, type Level, type Series, startsAmong, type Table } from './table.ts';

/** A step such as 10-19 is text. Any other key keeps its type. */
function keysOf(control: TabularKeys, result: Result): Printable {
  if (!control.ends) return keyColumn(control);
  const [{ texts, codes }, builder] = [keyTexts(control, result), new DictionaryBuilder()];
  const values = codes.map((code) => builder.code(texts[code]));
  const vector = { kind: 'text', values, dictionary: builder.finish() } as const;
  return { field: control.field, role: 'part', format: { type: 'A' }, vector };
}

/** A level's figures from left to right: for each function, its columns and then its total. */
function figuresOf({ cells, functions }: TabularLevel, count: number): Series[] {
  const filled = Array.from({ length: count }, () => ({ cells: [] as number[], groups: [] as number[] }));
  for (let group = 0, cell = 0; cell < cells.columns.length; cell++) {
    while (cells.starts[group + 1] <= cell) group++;
    filled[cells.columns[cell]].cells.push(cell);
    filled[cells.columns[cell]].groups.push(group);
  }
  return cells.functions.flatMap((each, i) => [
    ...filled.map((column) => ({
      values: { ...each, role: each.name, vector: take(each.vector, Int32Array.from(column.cells)) },
      places: Int32Array.from(column.groups),
    })),
    { values: { ...functions[i], role: each.name } },
  ]);
}

/** A tabular report in its own shape. With several functions, their tables stand side by side. */
export function crossTable(result: Result, tabular: TabularResult): Table {
  const { levels, grand, across, analyze, leftOut } = tabular;
  const rows = levels.at(-1) ?? grand;
  const names = grand.functions.map(({ name }) => name);
  const own = keyTexts(across, result);
  const labels = tabular.headings ?? Array.from(own.codes, (code) => own.texts[code]);
  const keys = levels.flatMap((level): Column[] => {
    if (!level.control) return [];
    const values = keysOf(level.control, result);
    const series = { values: { ...values, vector: take(values.vector, parentGroups(rows, level)) } };
    return [{ heading: keyHeading(level.control), series }];
  });
  const block = labels.length + 1;
  const nameAt = (figure: number): (typeof names)[number] => names[Math.floor(figure / block)];
  const addsUp = (name: string): boolean => /SUM|CNT/.test(name);
  const figures = figuresOf(rows, labels.length).map((series, i) => ({
    heading: labels.at(i % block) ?? (addsUp(nameAt(i)) ? 'Total' : 'Overall'),
    isTotal: i % block === labels.length,
    series,
  }));
  const word = names.length > 1 || addsUp(names[0]) ? 'Total' : FUNCTION_WORDS[names[0]];
  const levelOf = (level: TabularLevel): Level => {
    const totals = figuresOf(level, labels.length).map((series, i) => {
      return { ...series, column: keys.length + i, operation: COMBINED_BY[nameAt(i)] };
    });
    const lines = [{ label: labelOf(level, word, result), totals }];
    return { starts: startsAmong(level, rows), lines, isGrand: level === grand };
  };
  const subject = `${analyze ? oneLine(analyze.heading) || analyze.name : 'records'} by ${oneLine(keyHeading(across)) || across.field.name}`;
  const firsts = names.map((name, i) => ({ name, first: keys.length + i * block }));
  const isFilled = rows.cells.columns.length > 0;
  return {
    columns: [...keys, ...figures],
    overHeadings: new Map(firsts.map(({ name, first }) => [first, `${FUNCTION_WORDS[name]} of ${subject}`])),
    stubs: keys.length,
    entries: isFilled ? rows.starts.length - 1 : 0,
    rowTotals: firsts.flatMap(({ name, first }) => {
      const operation = COMBINED_BY[name];
      return operation && labels.length ? { column: first + labels.length, first, operation } : [];
    }),
    levels: isFilled ? [grand, ...levels].filter((level) => level !== rows).map(levelOf) : [],
    notes: Object.values(leftOut).some(Boolean) ? [captionOf(tabular)] : [],
  };
}
