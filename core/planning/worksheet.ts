import { type Path } from '../diagnostics/diagnostic.ts';
import { listed } from '../diagnostics/wording.ts';
import { KEY_OF } from '../document/source.ts';
import { type Sequence, type SystemFunction } from '../document/worksheet-codes.ts';
import { subscriptText } from '../language/subscripts.ts';
import { isNumeric, kindOf } from '../values/format.ts';
import { type Checker } from './checker.ts';
import { hasOccurrences, picked } from './occurrences.ts';
import { checkOutput } from './output.ts';
import { type Level, type PlannedField, type Slot, type SortKey } from './plan.ts';
import { type Entry, type Scope } from './scope.ts';
import { isPageVariable } from './system-variables.ts';
import { formatWithReason, isMoment, TYPE_WORDS } from './types.ts';
import { type NamedRow } from './worksheet-rows.ts';

export type { NamedRow };

const NEEDS_NUMBERS: readonly SystemFunction[] = ['SUM', 'TOT', 'AVG', 'NAVG'];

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
      if (!NEEDS_NUMBERS.includes(name) || isNumeric(slot.format) || checker.isFormless(slot)) return;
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
  return rows.map(({ entry, subscripts }) => {
    const base =
      (entries.get(entry.name)?.size === 1 ? entry.name : scope.qualified(entry)) +
      (subscripts ? subscriptText(subscripts) : '');
    let name = base;
    for (let n = 2; taken.has(name); n++) name = `${base}_${n}`;
    taken.add(name);
    return name;
  });
}

/** What a row's `occurrences`, or else the transaction's, leave of a slot. Those of a user field are its size. */
function narrowed({ options }: Checker, { row }: NamedRow, slot: Slot): Slot {
  const usual = options.occurrences && slot.source !== 'user' ? { first: 1, last: options.occurrences } : undefined;
  const ranges = (slot.source === 'user' ? undefined : row.occurrences) ?? (usual && [usual, usual]);
  return ranges
    ? picked(
        slot,
        ranges.map((range) => ({ ...range, range: true })),
      )
    : slot;
}

/** Flattening may come before any statement, and must know by then which occurrences are wanted. */
export function noteOccurrences(checker: Checker, rows: readonly NamedRow[]): void {
  for (const named of rows.toReversed()) {
    const slot = checker.stored(named.entry);
    const some = slot?.dimensions && !named.subscripts ? narrowed(checker, named, slot) : slot;
    if (slot && some && some !== slot) checker.flattening.narrowed.set(slot, some);
  }
}

/** The slot that a row shows. */
export function rowSlot(checker: Checker, named: NamedRow): Slot | undefined {
  const { row, entry, subscripts, path } = named;
  const [stored, place] = [checker.stored(entry), { path: [...path, 'occurrences'] }];
  if (stored && row.occurrences && !named.inherits && stored.origin !== 'unknown') {
    if (subscripts)
      return checker.error('bad-value', `${row.field} has subscripts already, so leave occurrences out.`, place);
    if (!hasOccurrences(checker, stored, row.occurrences, place)) return undefined;
  }
  const slot = checker.slotOf(entry, subscripts, { path: [...path, 'field'] });
  return slot && narrowed(checker, named, slot);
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
    // A row that only lists its field does not put it in use, and so does not flatten it.
    const slot = isShown(named) || named.row.sort ? rowSlot(checker, named) : checker.stored(named.entry);
    if (!slot) return;
    if (slot.descriptor === 'phonetic' && (isShown(named) || named.row.sort)) {
      const message = `${slot.name} is a phonetic descriptor, which can be searched but not printed or sorted.`;
      return checker.error('phonetic-descriptor', message, { path: [...named.path, 'field'] });
    }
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
