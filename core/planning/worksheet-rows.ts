import { type Diagnostic, error, type Path } from '../diagnostics/diagnostic.ts';
import { advice } from '../diagnostics/wording.ts';
import { type WorksheetRow } from '../document/schema.ts';
import { KEY_OF } from '../document/source.ts';
import { type Sequence } from '../document/worksheet-codes.ts';
import { subscriptProblem } from '../language/subscripts.ts';
import { type Subscript } from '../language/syntax.ts';
import { type Entry, type Scope } from './scope.ts';

export interface NamedRow {
  readonly row: WorksheetRow;
  readonly entry: Entry;
  readonly subscripts?: readonly Subscript[];
  /** It has its `occurrences` from its group, so they need not fit it. */
  readonly inherits?: boolean;
  readonly path: Path;
}

interface GroupRow {
  readonly row: WorksheetRow;
  readonly members: readonly Entry[];
  readonly path: Path;
}

const GROUP_KEYS = ['field', 'seq', 'occurrences', 'direction'];

/** Gives each member of a printed group a place of its own, and moves the later places along. */
function withMembers(named: readonly NamedRow[], groups: readonly GroupRow[]): NamedRow[] {
  const rows = [...named];
  const turns = new Map<NamedRow, number>();
  const extras: { at: Sequence; count: number }[] = [];
  for (const { row: group, members, path } of groups) {
    let turn = 0;
    for (const entry of members) {
      const at = rows.findIndex((each) => each.entry === entry && !each.subscripts);
      const own = at < 0 ? { row: { field: entry.name }, entry, path } : rows[at];
      const { seq = group.seq, occurrences = group.occurrences, direction = group.direction }: WorksheetRow = own.row;
      const member = {
        ...own,
        row: { ...own.row, seq, occurrences, direction },
        inherits: own.inherits ?? !own.row.occurrences,
      };
      turns.set(member, turns.get(own) ?? (group.seq && seq === group.seq ? turn++ : 0));
      rows[at < 0 ? rows.length : at] = member;
    }
    if (group.seq && turn > 1) extras.push({ at: group.seq, count: turn - 1 });
  }
  return rows.map((each) => {
    const { seq } = each.row;
    if (!seq) return each;
    const before = extras.filter(({ at }) => at.ownLine === seq.ownLine && at.number < seq.number);
    const number = before.reduce((sum, { count }) => sum + count, seq.number + (turns.get(each) ?? 0));
    return { ...each, row: { ...each.row, seq: { ...seq, number } } };
  });
}

/** Finds each row's field. A group's row becomes a row for each of its members. */
export function nameRows(
  scope: Scope,
  rows: readonly WorksheetRow[],
  base: Path,
  diagnostics: Diagnostic[],
): NamedRow[] {
  const userEntries = scope.entries.filter((entry) => entry.file === undefined).values();
  const groups: GroupRow[] = [];
  const named = rows.flatMap((row, i): NamedRow[] => {
    const path = [...base, i];
    const hint = 'To make it a user field, give it a format, as in define: N9.2.';
    const mention = { name: row.field, path: [...path, 'field'], hint, allowsGroup: true };
    const members = row.define ? undefined : scope.members(mention);
    if (members) {
      const key = Object.keys(row).find((each) => !GROUP_KEYS.includes(each));
      const message = `${row.field} is a group, so ${key} belongs on one of its fields.${advice(
        undefined,
        members.map(({ name }) => name),
      )}`;
      if (key) diagnostics.push(error('group-field', message, { path: [...path, key, KEY_OF] }));
      const subscripts = scope.subscripts(mention);
      const problem = subscripts?.map(subscriptProblem).find(Boolean);
      if (problem) diagnostics.push(error('bad-index', `${row.field} ${problem}`, { path: mention.path }));
      groups.push({ row: { ...row, occurrences: subscripts ?? row.occurrences }, members, path });
      return [];
    }
    const entry = (row.define && userEntries.next().value) ?? scope.resolve(mention);
    if (!('severity' in entry))
      return [{ row, entry, subscripts: row.define ? undefined : scope.subscripts(mention), path }];
    diagnostics.push(entry);
    return [];
  });
  return groups.length ? withMembers(named, groups) : named;
}

/** Where no row says where it prints, a list shows every field, and a summary its breaks and functions. */
export function withDefaultColumns(scope: Scope, rows: readonly NamedRow[], summary: boolean, path: Path): NamedRow[] {
  const own = new Map(rows.filter((each) => !each.subscripts).map((each) => [scope.firstEnd(each.entry), each]));
  const shown = summary
    ? [
        ...rows
          .filter(({ row }) => row.sort?.control)
          .sort((a, b) => (a.row.sort?.level ?? 0) - (b.row.sort?.level ?? 0)),
        ...rows.filter(({ row }) => row.functions && !row.sort?.control),
      ]
    : scope.entries
        .filter((entry) => entry === scope.firstEnd(entry) && !own.get(entry)?.row.input && !scope.isDescriptor(entry))
        .map((entry) => own.get(entry) ?? { row: { field: entry.name }, entry, path });
  const numbered = shown.map((each, i) => ({
    ...each,
    row: { ...each.row, seq: { ownLine: false, number: i + 1, stack: 0 } },
  }));
  return [...numbered, ...rows.filter((each) => !shown.includes(each))];
}
