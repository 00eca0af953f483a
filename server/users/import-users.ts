import { setImmediate } from 'node:timers/promises';
import { type Diagnostic, error, FanfoldError, quoted } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { Refused, refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';
import { addUser } from './add-user.ts';
import { changeOne } from './change-user.ts';
import { differences, userFacts } from './differences.ts';
import { addGroup, listGroups } from './groups.ts';
import { findUser } from './read-users.ts';
import { writeOrRehearse } from './rehearsal.ts';
import { changeSchema, type Outcome, type Outcomes, type User, type UserChange } from './shapes.ts';
import { type TextTable } from './table-errands.ts';
import { readFlag, readGrant, readList, readSettings, SETTING_NAMES } from './typed.ts';
import { type Cells, cellsOf } from './user-table.ts';

export interface ImportOptions {
  readonly dryRun?: boolean;
  /** Change users who exist, where otherwise they are faults. */
  readonly update?: boolean;
  readonly addGroups?: boolean;
  readonly ignore?: readonly string[];
}

export type Imported = Outcomes & { addedGroups: string[]; warnings: readonly Diagnostic[] };

const HINTS: Readonly<Partial<Record<string, string>>> = {
  'unknown-group': ' Add it first, or let the import add the groups that are missing.',
};

/** For a user who exists, an empty cell clears its value. For a new one, it leaves what a copy has. */
function changeOf(cells: Cells, user: User | undefined): UserChange {
  const read = <T>(text: string | undefined, as: (text: string) => T): T | undefined =>
    text === undefined || (!text && !user) ? undefined : as(text);
  const flag = (column: string): boolean | undefined => read(cells[column], (text) => !!text && readFlag(column, text));
  const parts = [cells['first name'], cells['last name']].filter((part) => part !== undefined);
  const settings = SETTING_NAMES.filter((name) => name in cells);
  const parsed = changeSchema.safeParse({
    fullName: cells['full name'] || !parts.length ? cells['full name'] : parts.join(' '),
    email: cells.email,
    administrator: flag('administrator'),
    disabled: flag('disabled'),
    groups: read(cells.groups, readList),
    grants: read(cells.grants, (text) => [
      ...(user?.grants ?? []).map((grant) => ({ ...grant, rights: '' })),
      ...readList(text).map(readGrant),
    ]),
    set: readSettings(settings.flatMap((name) => (cells[name] ? [[name, cells[name]] as const] : []))),
    inherit: settings.filter((name) => user && !cells[name]),
  });
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(
    ({ path, message }) => `${path.join('.').replace('fullName', 'full name')}: ${message}.`,
  );
  throw refused('malformed', 'bad-value', faults.join(' '));
}

function isTotal({ name = '', email, 'full name': fullName }: Cells): boolean {
  return /^(totals?|sum)$/i.test(name) && !email && !fullName;
}

async function importRow(caller: Caller, cells: Cells, { update }: ImportOptions): Promise<Outcome> {
  const { name, 'copy of': copyOf } = cells;
  if (!name) throw refused('malformed', 'bad-name', 'It has no name.');
  const user = await findUser(caller.store, name);
  if (user && !update)
    throw refused(
      'conflict',
      'name-taken',
      `There is already a user ${user.name}. To change them, import with update.`,
    );
  if (user) return changeOne(caller, user, changeOf(cells, user));
  const added = await addUser(caller, { name, ...(copyOf && { copyOf }), ...changeOf(cells, undefined) });
  return { name: added.name, outcome: 'added', changes: differences(userFacts(undefined), userFacts(added)) };
}

/** Imports every row or none, and names each row that is at fault. */
export function importUsers(
  caller: Caller,
  table: TextTable & Pick<Imported, 'warnings'>,
  options: ImportOptions,
): Promise<Imported> {
  const { dryRun = false, addGroups, ignore = [] } = options;
  caller.rights.needAdministrator();
  return writeOrRehearse(caller.store, dryRun, async () => {
    const imported: Imported = { dryRun, users: [], addedGroups: [], warnings: table.warnings };
    const groups = new Set((await listGroups(caller)).map(({ name }) => keyOf(name)));
    const firstRecords = new Map<string, number>();
    const faults: Diagnostic[] = [];
    for (const [n, cells] of cellsOf(table, ignore).entries()) {
      if (!table.rows[n].some((cell) => cell.trim())) continue;
      try {
        if (n === table.rows.length - 1 && isTotal(cells))
          throw refused('malformed', 'total-row', 'It looks like a row of totals. Delete it, or give it a full name.');
        const first = firstRecords.get(keyOf(cells.name ?? ''));
        if (first) throw refused('malformed', 'duplicate-name', `Record ${first} has the same name.`);
        if (cells.name) firstRecords.set(keyOf(cells.name), n + 1);
        for (const name of addGroups ? readList(cells.groups ?? '') : []) {
          if (!groups.has(keyOf(name))) imported.addedGroups.push((await addGroup(caller, { name })).name);
          groups.add(keyOf(name));
        }
        imported.users.push(await importRow(caller, cells, options));
      } catch (thrown) {
        if (!(thrown instanceof FanfoldError)) throw thrown;
        const record = `Record ${n + 1}${cells.name ? `, ${quoted(cells.name)}` : ''}`;
        faults.push(
          ...thrown.diagnostics.map(({ code, message }) =>
            error(code, `${record}: ${message}${HINTS[code] ?? ''}`, { path: [n] }),
          ),
        );
      }
      // SQLite answers at once, so nothing else would get a turn.
      await setImmediate();
    }
    if (faults.length) throw new Refused('malformed', [...faults, ...table.warnings]);
    if (!imported.users.length) throw refused('malformed', 'no-users', 'The file has headings, but no users.');
    return imported;
  });
}
