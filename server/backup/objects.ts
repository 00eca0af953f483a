// The things that can be unloaded and loaded one by one.
import * as z from 'zod';
import { refused } from '../rights/refused.ts';
import { EVERYONE, LOCAL_USER } from '../rights/actor.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { type GrantKind } from '../store/tables/users.ts';
import { matchesPattern } from '../users/pattern.ts';
import { type Row, rowsOf } from './rows.ts';

export interface KindOfObject {
  readonly table: string;
  /** The columns by which two stores have the same one. */
  readonly identity: readonly string[];
  /** The kind of the grants on it. */
  readonly granted?: GrantKind;
}

/** Each after those that it needs. */
export const KINDS = {
  setting: { table: 'settings', identity: ['name'] },
  group: { table: 'groups', identity: ['key'] },
  user: { table: 'users', identity: ['key'] },
  file: { table: 'shared_files', identity: ['key'], granted: 'file' },
  'user file': { table: 'user_files', identity: ['owner', 'key'] },
  destination: { table: 'destinations', identity: ['key'], granted: 'destination' },
  library: { table: 'libraries', identity: ['key'], granted: 'library' },
  notebook: { table: 'notebooks', identity: ['library', 'key'] },
  'job template': { table: 'job_templates', identity: ['key'] },
  schedule: { table: 'schedules', identity: ['owner', 'key'] },
} as const satisfies Record<string, KindOfObject>;

export type Kind = keyof typeof KINDS;
export const KIND_NAMES = Object.keys(KINDS) as Kind[];

export interface StoredObject {
  readonly kind: Kind;
  /** A notebook's is LIBRARY/NAME, and a user file's or a schedule's OWNER/NAME. */
  readonly name: string;
  readonly row: Row;
  /** Every store has it. */
  readonly isBuiltIn: boolean;
}

const patterns = (what: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(`${what}, separated by commas. * stands for any text, and ? for one character.`);

export const choiceSchema = z.object({
  users: patterns('Users, each with a private library, user files and schedules'),
  groups: patterns('Groups'),
  libraries: patterns('Libraries, each with its notebooks'),
  notebooks: patterns('Notebooks as LIBRARY/NAME'),
  files: patterns('Shared files and superfiles'),
  userFiles: patterns('User files as OWNER/NAME'),
  destinations: patterns('Destinations, without their secrets'),
  jobTemplates: patterns('Job templates'),
  schedules: patterns('Schedules as OWNER/NAME'),
  settings: patterns("The site's settings, such as its standard title and default profile"),
});
export type Choice = z.output<typeof choiceSchema>;

const CHOSEN_BY: Readonly<Record<keyof Choice, Kind>> = {
  users: 'user',
  groups: 'group',
  libraries: 'library',
  notebooks: 'notebook',
  files: 'file',
  userFiles: 'user file',
  destinations: 'destination',
  jobTemplates: 'job template',
  schedules: 'schedule',
  settings: 'setting',
};
/** The standard title as runs print it and as administrators edit it, which must not come apart. */
const SITE_SETTINGS = ['site', 'site-source'];
const BUILT_IN = [`user ${LOCAL_USER}`, `library ~${LOCAL_USER}`, `group ${EVERYONE}`];

async function allObjects(store: Store): Promise<StoredObject[]> {
  const objects: StoredObject[] = [];
  for (const kind of KIND_NAMES) {
    const rows = (await rowsOf(store, KINDS[kind].table)).filter((row) => !row.deleted_at);
    const ofKind = rows.map((row) => {
      const name = [...KINDS[kind].identity.slice(0, -1), 'name'].map((column) => row[column]).join('/');
      return { kind, name, row, isBuiltIn: BUILT_IN.includes(`${kind} ${name}`) };
    });
    for (const each of ofKind.sort((a, b) => (a.name < b.name ? -1 : 1))) objects.push(each);
  }
  return objects;
}

export function choosesAny(choice: Choice): boolean {
  return Object.keys(CHOSEN_BY).some((key) => choice[key as keyof Choice] !== undefined);
}

/** All of them if nothing is chosen. A pattern that finds none is refused, since it is most likely mistyped. */
export async function chosenObjects(store: Store, choice: Choice = {}): Promise<StoredObject[]> {
  const all = await allObjects(store);
  if (!choosesAny(choice)) return all;
  const chosen = new Set<StoredObject>();
  for (const [key, kind] of Object.entries(CHOSEN_BY)) {
    for (const pattern of choice[key as keyof Choice]?.split(',').map((each) => each.trim()) ?? []) {
      const found = all.filter((each) => each.kind === kind && matchesPattern(keyOf(pattern), keyOf(each.name)));
      if (!found.length)
        throw refused('unknown', 'nothing-chosen', `No ${kind} matches ${pattern || 'an empty name'}.`);
      for (const each of found) chosen.add(each);
    }
  }
  const addHeld = (holder: Kind, kind: Kind, column: string): void => {
    const names = new Set([...chosen].flatMap((each) => (each.kind === holder ? each.name : [])));
    for (const each of all) if (each.kind === kind && names.has(each.row[column] as string)) chosen.add(each);
  };
  const site = all.filter((each) => each.kind === 'setting' && SITE_SETTINGS.includes(each.name));
  if (site.some((each) => chosen.has(each))) for (const each of site) chosen.add(each);
  addHeld('user', 'library', 'owner');
  addHeld('user', 'user file', 'owner');
  addHeld('user', 'schedule', 'owner');
  addHeld('library', 'notebook', 'library');
  return all.filter((each) => chosen.has(each));
}
