import {
  type BreakLevel,
  type Diagnostic,
  formatName,
  type FunctionValues,
  type Result,
  type TableColumn,
  tableOf,
  type TabularLevel,
} from '../../core/index.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
import { type Printable } from '../cells/printer.ts';
import { keyColumn } from '../standard/labels.ts';
import { SpelledColumn, type Spelling } from './spelled-column.ts';
import { CHUNK, chunksOf, type DataSettings, recordOf, type ValueWriter, valueWriter } from './value-writer.ts';

const SPELLING: Spelling = {
  empty: 'null',
  decimalQuote: '"',
  textQuote: '"',
  special: '"\\',
  specialFirst: '',
  text: (value) => JSON.stringify(value),
};

function objectWriter(members: readonly (readonly [string, ValueWriter])[]): ValueWriter {
  const keys = members.map(([name], i) => new TextEncoder().encode(`${i ? ',' : ''}${JSON.stringify(name)}:`));
  return (index, out) => {
    out.text('{');
    for (let i = 0; i < members.length; i++) {
      out.copy(keys[i]);
      members[i][1](index, out);
    }
    out.text('}');
  };
}

/** A repeating field is an array for each dimension. */
function inArrays(item: ValueWriter, offsets: readonly Int32Array[] = []): ValueWriter {
  const inArray =
    (inner: ValueWriter, own: Int32Array): ValueWriter =>
    (index, out) => {
      out.text('[');
      for (let at = own[index]; at < own[index + 1]; at++) {
        if (at > own[index]) out.text(',');
        inner(at, out);
      }
      out.text(']');
    };
  return offsets.reduceRight(inArray, item);
}

/** Writes an object for a record, and then `end`. */
function recordWriter(columns: readonly TableColumn[], result: Result, formatted?: boolean, end = ''): ValueWriter {
  if (columns.length && columns.every(({ offsets }) => !offsets)) {
    const member = (column: TableColumn, i: number): SpelledColumn =>
      new SpelledColumn(column, result, SPELLING, formatted, `${i ? ',' : '{'}${JSON.stringify(column.name)}:`);
    return recordOf(columns.map(member), `}${end}`);
  }
  const write = objectWriter(
    columns.map((column) => [column.name, inArrays(valueWriter(column, result, SPELLING, formatted), column.offsets)]),
  );
  return (index, out) => (write(index, out), out.text(end));
}

/** One object a line, for each record or, in a summary, each deepest group. */
export function* writeJsonLines(
  result: Result,
  { formatted, onProgress }: DataSettings,
): Generator<Uint8Array<ArrayBuffer>> {
  const { columns, length } = tableOf(result);
  const out = new ByteWriter();
  yield* chunksOf(recordWriter(columns, result, formatted, '\n'), length, out, onProgress);
  yield out.finish();
}

/** Each break in print order, as its depth. `groups` says which group of each level it is in. */
function* printOrder(levels: readonly BreakLevel[], groups: number[]): Generator<number> {
  const deepest = levels.length - 1;
  while (deepest >= 0 && groups[deepest] < levels[deepest].starts.length - 1) {
    const end = levels[deepest].starts[groups[deepest] + 1];
    for (let depth = deepest; depth >= 0 && levels[depth].starts[groups[depth] + 1] === end; groups[depth--]++)
      yield depth;
  }
}

export function* writeJson(
  result: Result,
  warnings: readonly Diagnostic[],
  { formatted, onProgress }: DataSettings,
): Generator<Uint8Array<ArrayBuffer>> {
  const { count, tabular, changed } = result;
  const { levels, grand } = tabular ?? result;
  const writer = (column: Printable): ValueWriter => valueWriter(column, result, SPELLING, formatted);
  const out = new ByteWriter();
  let items = 0;
  const startItem = (): void => out.text(items++ ? ',\n    ' : '\n    ');
  const endList = (): void => (out.text(items ? '\n  ]' : ']'), void (items = 0));

  const table = tabular?.table();
  const described = (table?.columns ?? result.fields).map(({ name, format }) => ({ name, format: formatName(format) }));
  const head = {
    transaction: result.transaction,
    changed: changed && { records: changed.records, values: changed.values },
    fields: described,
    count,
  };
  out.text('{');
  for (const [key, value] of Object.entries(head))
    if (value !== undefined) out.text(`\n  "${key}": ${JSON.stringify(value)},`);
  out.text('\n  "records": [');
  const { columns, length } = table ?? (result.summary ? { columns: [], length: 0 } : tableOf(result));
  const record = recordWriter(columns, result, formatted);
  yield* chunksOf((index) => (startItem(), record(index, out)), length, out, onProgress);
  endList();

  out.text(',\n  "breaks": [');
  const groups = levels.map(() => 0);
  const keys = levels.flatMap(({ control }, depth) => {
    const write = control && writer(keyColumn(control));
    return write ? [[control.field.name, (_: number, to: ByteWriter) => write(groups[depth], to)] as const] : [];
  });
  const valuesWriter = (functions: readonly FunctionValues[]): ValueWriter =>
    objectWriter(
      [...new Set(functions.map(({ field }) => field))].map((field) => {
        const own = functions.filter((each) => each.field === field);
        return [field.name, objectWriter(own.map((each) => [each.name, writer({ ...each, role: each.name })]))];
      }),
    );
  const label = tabular && writer(keyColumn(tabular.across));
  const columnsWriter = ({ starts, columns: places, functions }: TabularLevel['cells']): ValueWriter => {
    const cell = objectWriter([
      ['label', (index, to) => label?.(places[index], to)],
      ['values', valuesWriter(functions)],
    ]);
    return inArrays(cell, [starts]);
  };
  const breakWriter = (own: BreakLevel | TabularLevel, depth: number): ValueWriter =>
    objectWriter([
      ['level', (_, to) => to.text(JSON.stringify(own.level))],
      ['keys', objectWriter(keys.slice(0, depth + 1))],
      ['values', valuesWriter(own.functions)],
      // A row's own columns are the records.
      ...('cells' in own && own !== levels.at(-1) ? [['columns', columnsWriter(own.cells)] as const] : []),
    ]);
  const breaks = levels.map(breakWriter);
  for (const depth of printOrder(levels, groups)) {
    startItem();
    breaks[depth](groups[depth], out);
    if (out.length >= CHUNK) yield out.lend();
  }
  if (grand) {
    startItem();
    breakWriter(grand, -1)(0, out);
  }
  endList();

  if (tabular && label) {
    out.text(',\n  "tabular": {"columns":');
    inArrays(label, [Int32Array.of(0, tabular.across.vector.values.length)])(0, out);
    out.text(`,"leftOut":${JSON.stringify(tabular.leftOut)}}`);
  }

  out.text(',\n  "warnings": [');
  for (const { code, message, drift } of warnings) {
    startItem();
    out.text(JSON.stringify({ code, message, drift }));
  }
  endList();
  out.text('\n}\n');
  yield out.finish();
}
