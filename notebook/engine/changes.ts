// Data change in the worker: the unedited records for the grid, and the report with the changes that still fit them.
import {
  type ChangeColumn,
  changeColumns,
  decimalsOf,
  type Diagnostic,
  FanfoldError,
  isNumeric,
  kindOf,
  RefusedChanges,
  type Result,
  type Rows,
  sequence,
  takeValues,
  type Values,
} from '../../core/index.ts';
import { printingWarnings } from '../../layouts/index.ts';
import { entryOf } from '../document/draft.ts';
import { gridTexts, itemText } from './grid-texts.ts';
import type { ChangeTable, HeldChange, Identity, Placing, TransactionOutcome } from './outcomes.ts';
import { type Report, reportOf, summaryOf } from './transactions.ts';

const SAMPLE = 100;
/** Characters of room for a longer value. */
const SPARE = 4;
const knownColumns = new WeakMap<Report, ChangeColumn[]>();

function cellText({ values, itemOf }: ChangeColumn, record: number): string {
  return itemText(values, itemOf(record));
}

function columnsOf(report: Report): ChangeColumn[] {
  const columns = knownColumns.get(report) ?? changeColumns(report.plan, report.result);
  knownColumns.set(report, columns);
  return columns;
}

function identitiesAt({ editable, origins }: Result, positions: Rows): Identity[] {
  const fields = editable.filter(({ page }) => !page);
  const texts = gridTexts(
    fields.map((field) => takeValues(field.values(), positions)),
    positions.length,
  );
  const from = origins(positions);
  return texts.map((row, i) => ({
    rows: Object.fromEntries(from.map(({ file, rows }) => [file, rows[i]])),
    values: Object.fromEntries(fields.map(({ name }, at) => [name, row[at]])),
  }));
}

export function changeTable(report: Report): ChangeTable {
  const { result, data } = report;
  const sample = Array.from(sequence(Math.min(SAMPLE, result.count)));
  const columns = columnsOf(report).map((column) => {
    const { name, format } = column;
    const width = SPARE + Math.max(0, ...sample.map((record) => cellText(column, record).length));
    return { name, format, width, numeric: isNumeric(format) };
  });
  return { count: result.count, columns, data, dates: result.options.dates };
}

/** Each row has its record's number, its values, and last its `Identity` as JSON. */
export function changeRows(report: Report, first: number, count: number): string[][] {
  const [columns, positions] = [columnsOf(report), sequence(count).map((i) => first + i)];
  return identitiesAt(report.result, positions).map((identity, i) => [
    String(first + i + 1),
    ...columns.map((column) => cellText(column, first + i)),
    JSON.stringify(identity),
  ]);
}

/** Tells whether an item's text holds some text in lower case. Few of a million values need to be written out for that. */
function matcher(values: Values, wanted: string): (item: number) => boolean {
  const { vector, format } = values;
  const holds = (item: number): boolean => itemText(values, item).toLowerCase().includes(wanted);
  if (vector.kind === 'text') {
    const matches = vector.dictionary.texts.map((text) => text.toLowerCase().includes(wanted));
    return (item) => matches[vector.values[item]];
  }
  if (/[^\d\s.:e+-]/.test(wanted)) return () => false;
  if (vector.kind === 'double' && kindOf(format) === 'exact') {
    const [digits, length] = [wanted.replace(/\D/g, ''), decimalsOf(format) + 1];
    return (item) => String(Math.abs(vector.values[item])).padStart(length, '0').includes(digits) && holds(item);
  }
  const known = new Map<unknown, boolean>();
  return (item) => {
    const found = known.get(vector.values[item]) ?? holds(item);
    known.set(vector.values[item], found);
    return found;
  };
}

/** The first cell, in the records from `start` on and round the end, whose unedited value holds a text. */
export function findCell(report: Report, text: string, start: number): { row: number; column: number } | undefined {
  const [columns, { count }] = [columnsOf(report), report.result];
  const fields = new Set(columns.map(({ values }) => values));
  const matchers = new Map(Array.from(fields, (values) => [values, matcher(values, text.toLowerCase())]));
  const tests = columns.map(({ values }) => matchers.get(values));
  for (let tried = 0; tried < count; tried++) {
    const row = (start + tried) % count;
    for (let column = 0; column < columns.length; column++) {
      const item = columns[column].itemOf(row);
      if (item >= 0 && tests[column]?.(item)) return { row, column };
    }
  }
  return undefined;
}

/** Fields and files come and go with edits of the transaction, so only those that both have are compared. */
function agree<T>(before: Readonly<Record<string, T>>, now: Readonly<Record<string, T>>): boolean {
  return Object.entries(before).every(([name, value]) => (entryOf(now, name) ?? value) === value);
}

/** Finds the record that a change was made to: one from the same rows of the same data, with the same values. */
function recordFinder({ result, data }: Report): (change: HeldChange) => Placing {
  const [{ file: primary }] = result.origins(new Int32Array());
  let primaryRows: Rows | undefined;
  return ({ record, identity, data: before }) => {
    if (!agree(before, data)) return { problem: 'The data has been replaced.' };
    const row = entryOf(identity.rows, primary);
    const isSame = (position: number): boolean => {
      const [now] = identitiesAt(result, Int32Array.of(position));
      return agree(identity.rows, now.rows) && agree(identity.values, now.values);
    };
    if (row === undefined) return { problem: 'The transaction reads another file now.' };
    if (record <= result.count && isSame(record - 1)) return { record };
    primaryRows ??= result.origins(sequence(result.count))[0].rows;
    const candidates: number[] = [];
    for (let at = primaryRows.indexOf(row); at >= 0; at = primaryRows.indexOf(row, at + 1)) candidates.push(at);
    const same = candidates.filter(isSame);
    if (same.length === 1) return { record: same[0] + 1 };
    if (same.length) return { problem: 'Several records are like its record now.' };
    return { problem: candidates.length ? 'Its record has other values now.' : 'Its record is no longer found.' };
  };
}

/** The report with those of the changes that still fit it, and what became of each change, by its id. */
export function withChanges(
  unedited: Report,
  held: readonly HeldChange[],
): { report: Report; placings: Map<number, Placing> } {
  const find = recordFinder(unedited);
  const placings = new Map(held.map((change) => [change.id, find(change)]));
  // Of two changes that meet in one cell, the later one stands.
  let changes = held.toReversed().flatMap(({ id, field, value }) => {
    const placing = placings.get(id);
    return placing && 'record' in placing ? { id, record: placing.record, field, value } : [];
  });
  while (changes.length) {
    try {
      return { report: { ...reportOf(unedited.result.withChanges(changes), unedited), unedited }, placings };
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      const refused =
        thrown instanceof RefusedChanges ? changes.filter((each) => thrown.reasons.has(each)) : [changes[0]];
      for (const change of refused) {
        const { message } = (thrown instanceof RefusedChanges && thrown.reasons.get(change)) || thrown;
        placings.set(change.id, { problem: message });
      }
      changes = changes.filter((each) => !refused.includes(each));
    }
  }
  return { report: unedited, placings };
}

/** What does not print whole depends on the values, so it is found again. The page says itself that the report is edited. */
export function editedOutcome(outcome: TransactionOutcome, report: Report): TransactionOutcome {
  const keyOf = ({ code, message }: Diagnostic): string => `${code} ${message}`;
  const before = new Set(printingWarnings((report.unedited ?? report).result).map(keyOf));
  const others = outcome.diagnostics.filter((each) => !before.has(keyOf(each)));
  return { ...outcome, report: summaryOf(report), diagnostics: [...others, ...printingWarnings(report.result)] };
}
