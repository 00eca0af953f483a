// Data change in the worker: the unedited records for the grid, and the report with the changes that still fit them.
import {
  type ChangeColumn,
  changeColumns,
  type Diagnostic,
  distinct,
  FanfoldError,
  isNumeric,
  RefusedChanges,
  type Result,
  type Rows,
  sequence,
  takeValues,
  type Values,
} from '../../core/index.ts';
import { printingWarnings } from '../../layouts/index.ts';
import { entryOf } from '../document/draft.ts';
import { gridTexts, itemText, shownText } from './grid-texts.ts';
import type { ChangeTable, HeldChange, Identity, Placing, TransactionOutcome } from './outcomes.ts';
import { type Report, reportOf, summaryOf } from './transactions.ts';

const SAMPLE = 100;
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
    const width = Math.max(0, ...sample.map((record) => cellText(column, record).length));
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

/** The first cell, in the records from `start` on and round the end, whose unedited value holds a text. */
export function findCell(report: Report, text: string, start: number): { row: number; column: number } | undefined {
  const [columns, { count }, wanted] = [columnsOf(report), report.result, text.toLowerCase()];
  const matchers = new Map<Values, (item: number) => boolean>();
  for (const values of new Set(columns.map((column) => column.values))) {
    const { values: all, codes } = distinct(values.vector, values.format);
    const matches = all.map((value) => shownText(value, values.format).toLowerCase().includes(wanted));
    if (matches.includes(true)) matchers.set(values, (item) => item >= 0 && matches[codes[item]]);
  }
  const likely = columns.filter(({ values }) => matchers.has(values));
  for (let tried = 0; tried < count && likely.length; tried++) {
    const row = (start + tried) % count;
    const found = likely.find(({ values, itemOf }) => matchers.get(values)?.(itemOf(row)));
    if (found) return { row, column: columns.indexOf(found) };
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
    return { problem: candidates.length ? 'Its record has other values now.' : 'Its record is not in the report now.' };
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
