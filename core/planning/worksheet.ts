import { type Path } from '../diagnostics/diagnostic.ts';
import { listed } from '../diagnostics/wording.ts';
import { type WorksheetRow } from '../document/schema.ts';
import { KEY_OF } from '../document/source.ts';
import { type Sequence, type SystemFunction } from '../document/worksheet-codes.ts';
import { isNumeric, kindOf } from '../values/format.ts';
import { type Checker } from './checker.ts';
import { checkOutput } from './output.ts';
import { type Level, type PlannedField, type Slot, type SortKey } from './plan.ts';
import { type Entry, type Scope } from './scope.ts';
import { isPageVariable } from './system-variables.ts';
import { formatWithReason, isMoment, TYPE_WORDS } from './types.ts';

export interface NamedRow {
  readonly row: WorksheetRow;
  readonly entry: Entry;
  readonly path: Path;
}

const NEEDS_NUMBERS: readonly SystemFunction[] = ['SUM', 'TOT', 'AVG', 'NAVG'];

/** Where no row says where it prints, a list shows every field, and a summary its breaks and functions. */
export function withDefaultColumns(scope: Scope, rows: readonly NamedRow[], summary: boolean, path: Path): NamedRow[] {
  const own = new Map(rows.map((each) => [scope.firstEnd(each.entry), each]));
  const shown = summary
    ? [
        ...rows
          .filter(({ row }) => row.sort?.control)
          .sort((a, b) => (a.row.sort?.level ?? 0) - (b.row.sort?.level ?? 0)),
        ...rows.filter(({ row }) => row.functions && !row.sort?.control),
      ]
    : scope.entries
        .filter((entry) => entry === scope.firstEnd(entry) && !own.get(entry)?.row.input)
        .map((entry) => own.get(entry) ?? { row: { field: entry.name }, entry, path });
  const numbered = shown.map((each, i) => ({
    ...each,
    row: { ...each.row, seq: { ownLine: false, number: i + 1, stack: 0 } },
  }));
  return [...numbered, ...rows.filter((each) => !shown.includes(each))];
}

function checkSort(checker: Checker, { row, path }: NamedRow, slot: Slot): SortKey | undefined {
  const { sort, breakOn } = row;
  const place = { path: [...path, 'breakOn'] };
  if (breakOn !== undefined && !sort?.control)
    return checker.error('bad-value', 'breakOn needs a control field: add sort: C1, or the level you mean.', place);
  if (sort && !checker.single(slot, { path: [...path, 'sort'] })) return undefined;
  const kind = kindOf(slot.format);
  if (typeof breakOn === 'string' && !isMoment(kind) && slot.origin !== 'unknown') {
    checker.error(
      'type-mismatch',
      `${slot.name} is ${TYPE_WORDS[kind]} (${formatWithReason(slot)}), so it has no ${breakOn}.`,
      place,
    );
  }
  if (typeof breakOn === 'number' && kind === 'float')
    checker.error('type-mismatch', `${slot.name} is a float, so it has no fixed characters.`, place);
  return sort && { ...sort, slot, breakOn: slot.origin === 'unknown' ? undefined : breakOn };
}

function checkFunctions(
  checker: Checker,
  { row, path }: NamedRow,
  slot: Slot,
  levels: readonly Level[],
): Map<Level, SystemFunction[]> {
  const byLevel = new Map<Level, SystemFunction[]>();
  const { functions = {} } = row;
  const add = (level: Level, names: readonly SystemFunction[], namesPath: Path): void => {
    if (names.length) byLevel.set(level, [...new Set(names)]);
    names.forEach((name, i) => {
      if (
        !NEEDS_NUMBERS.includes(name) ||
        isNumeric(slot.format) ||
        (slot.origin === 'unknown' && !checker.assigned.has(slot))
      )
        return;
      const message = `${name} needs numbers, but ${slot.name} is ${TYPE_WORDS[kindOf(slot.format)]} (${formatWithReason(slot)}).`;
      checker.error('type-mismatch', message, { path: [...namesPath, i] });
    });
  };
  if (Array.isArray(functions)) {
    for (const level of levels) add(level, functions, [...path, 'functions']);
    return byLevel;
  }
  for (const [key, names] of Object.entries(functions)) {
    const level = levels.find((each) => String(each) === key.toLowerCase());
    if (level !== undefined) add(level, names, [...path, 'functions', key]);
    else
      checker.error(
        'unknown-level',
        `There is no control break at level ${key}. Choose ${listed(levels.map(String), 'or')}.`,
        { path: [...path, 'functions', key, KEY_OF] },
      );
  }
  return byLevel;
}

function printOrder(a?: Sequence, b?: Sequence): number {
  if (!a || !b) return Number(!a) - Number(!b);
  return Number(a.ownLine) - Number(b.ownLine) || a.number - b.number || a.stack - b.stack;
}

function checkRepeats(checker: Checker, rows: readonly NamedRow[]): void {
  const owners = new Map<string, string>();
  for (const { row, path } of rows) {
    const claims = [
      [
        'seq',
        row.seq && JSON.stringify(row.seq),
        'prints in this place. To stack two fields in a column, write 2A and 2B',
      ],
      ['sort', row.sort && String(row.sort.level), `has sort level ${row.sort?.level}. Give each field its own`],
    ] as const;
    for (const [key, claim, problem] of claims) {
      const owner = claim && owners.get(claim);
      if (owner) checker.error('duplicate-value', `${owner} already ${problem}.`, { path: [...path, key] });
      else if (claim) owners.set(claim, row.field);
    }
  }
}

/** Each field's own name, qualified or numbered only where two would share it. */
function uniqueNames(scope: Scope, rows: readonly NamedRow[]): string[] {
  const entries = new Map<string, Set<Entry>>();
  for (const { entry } of rows) entries.set(entry.name, (entries.get(entry.name) ?? new Set<Entry>()).add(entry));
  const taken = new Set<string>();
  return rows.map(({ entry }) => {
    const base = entries.get(entry.name)?.size === 1 ? entry.name : scope.qualified(entry);
    let name = base;
    for (let n = 2; taken.has(name); n++) name = `${base}_${n}`;
    taken.add(name);
    return name;
  });
}

export function checkWorksheet(
  checker: Checker,
  rows: readonly NamedRow[],
): { fields: PlannedField[]; keys: SortKey[] } {
  checkRepeats(checker, rows);
  const controls = rows.flatMap(({ row }) => (row.sort?.control ? [row.sort.level] : [])).sort((a, b) => a - b);
  const isShown = ({ row }: NamedRow): boolean => Boolean(row.seq ?? row.functions ?? row.sort?.control);
  const ordered = [
    ...rows.filter(isShown).sort((a, b) => printOrder(a.row.seq, b.row.seq)),
    ...rows.filter((each) => !isShown(each)),
  ];
  const names = uniqueNames(checker.scope, ordered.filter(isShown));
  const fields: PlannedField[] = [];
  const keys: SortKey[] = [];
  ordered.forEach((named, i) => {
    const slot = checker.slotOf(named.entry);
    if (!slot) return;
    if (isPageVariable(slot) && (named.row.sort ?? named.row.functions)) {
      return checker.error('page-variable', `${slot.name} can be printed, but not sorted or totalled.`, {
        path: [...named.path, 'field'],
      });
    }
    const sort = checkSort(checker, named, slot);
    const output = checkOutput(checker, named, slot, names[i] ?? slot.name);
    if (sort) keys.push(sort);
    if (isShown(named))
      fields.push({ slot, output, sort, functions: checkFunctions(checker, named, slot, [...controls, 'grand']) });
  });
  return { fields, keys: keys.sort((a, b) => a.level - b.level) };
}
