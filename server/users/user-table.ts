// Users as the rows of a table, and back.
import { advice, type Diagnostic, error, nearest, quoted } from '../../core/index.ts';
import { Refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';
import { settingFacts } from './differences.ts';
import { type User } from './shapes.ts';
import { type TextTable } from './table-errands.ts';
import { grantText, SETTING_NAMES, yesOrNo } from './typed.ts';

/** Each column, with the other headings that it is known by. */
const COLUMNS: Readonly<Record<string, readonly string[]>> = {
  name: ['user', 'user name', 'user id', 'login'],
  'full name': ['display name'],
  'first name': ['given name'],
  'last name': ['family name', 'surname'],
  email: ['mail', 'email address'],
  administrator: ['admin'],
  disabled: [],
  groups: ['group'],
  grants: [],
  'copy of': [],
  ...Object.fromEntries(SETTING_NAMES.map((name) => [name, []])),
};

/** A row's texts by column. A column that the file lacks is missing. */
export type Cells = Readonly<Partial<Record<string, string>>>;

function plain(heading: string): string {
  return keyOf(heading).replace(/[\s._-]/g, '');
}

function unknownColumn(heading: string): Diagnostic {
  const why = /passw/i.test(heading)
    ? 'Passwords are not imported: give each user a link to set their own.'
    : `${quoted(heading)} is not a column of users.${advice(nearest(heading, Object.keys(COLUMNS)), [])}`;
  return error('unknown-column', `${why} To pass over it, ignore the column ${quoted(heading)}.`, { path: [heading] });
}

/** The column under each heading; undefined for one that is ignored. */
function columnsOf({ columns: headings, rows }: TextTable, ignore: readonly string[]): (string | undefined)[] {
  const faults: Diagnostic[] = [];
  const used = headings.map((heading) => (ignore.some((each) => plain(each) === plain(heading)) ? '' : plain(heading)));
  // Beside a column such as Login, Name is the person's.
  const hasLogin = COLUMNS.name.some((other) => used.includes(plain(other)));
  const found = used.map((heading, n) => {
    if (heading === 'name' && hasLogin) return 'full name';
    const known = Object.keys(COLUMNS).find((name) => [name, ...COLUMNS[name]].map(plain).includes(heading));
    const isIgnored = heading !== plain(headings[n]);
    if (!known && !isIgnored && rows.some((row) => row[n])) faults.push(unknownColumn(headings[n]));
    return known;
  });
  found.forEach((column, n) => {
    const first = found.indexOf(column);
    if (!column || first === n) return;
    const message = `${quoted(headings[first])} and ${quoted(headings[n])} are both the column ${column}. Ignore one.`;
    faults.push(error('duplicate-name', message, { path: [headings[n]] }));
  });
  if (!found.includes('name'))
    faults.unshift(error('missing-column', 'The first row must have headings, with name among them.'));
  if (faults.length) throw new Refused('malformed', faults);
  return found;
}

export function cellsOf(table: TextTable, ignore: readonly string[]): Cells[] {
  const columns = columnsOf(table, ignore);
  // An export puts an apostrophe before what a spreadsheet would take for a formula.
  const text = (cell: string): string => cell.trim().replace(/^'(?=[=+@\-＝＋＠－])/, '');
  return table.rows.map((row) =>
    Object.fromEntries(columns.flatMap((column, n) => (column ? [[column, text(row[n])]] : []))),
  );
}

/** It has a column for each setting that some user has. */
export function tableOfUsers(users: readonly User[]): TextTable {
  const facts = users.map(({ profile }): Cells => settingFacts(profile));
  const settings = SETTING_NAMES.filter((name) => facts.some((each) => name in each));
  return {
    columns: ['name', 'full name', 'email', 'administrator', 'disabled', 'groups', 'grants', ...settings],
    rows: users.map((user, n) => [
      user.name,
      user.fullName ?? '',
      user.email ?? '',
      yesOrNo(user.administrator),
      yesOrNo(user.disabled),
      user.groups.join(', '),
      user.grants.map(grantText).join(', '),
      ...settings.map((name) => facts[n][name] ?? ''),
    ]),
  };
}
