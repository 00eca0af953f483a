// A definition as the store holds it, and what other parts of the server do to those rows.
import { type ScheduleRow } from '../rights/schedule-rights.ts';
import { keyOf } from '../store/names.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Definition } from './shapes.ts';

type Columns = 'name' | 'key' | 'library' | 'library_key' | 'notebook' | 'notebook_key' | 'paused' | 'definition';

export function definitionOf({ name, library, notebook, paused, definition }: ScheduleRow): Definition {
  return { ...(JSON.parse(definition) as Definition), name, library, notebook, paused: paused === 1 };
}

export function columnsOf({ name, library, notebook, paused, ...rest }: Definition): Pick<ScheduleRow, Columns> {
  const keys = { key: keyOf(name), library_key: keyOf(library), notebook_key: keyOf(notebook) };
  return { name, library, notebook, ...keys, paused: Number(paused), definition: JSON.stringify(rest) };
}

export function subjectOf({ owner, name }: Pick<ScheduleRow, 'owner' | 'name'>): string {
  return `${owner}/${name}`;
}

export function nextAt(time: number | undefined): string | null {
  return time === undefined ? null : timestamp(time);
}

interface Place {
  readonly library: string;
  /** Without it, the whole library is meant. */
  readonly name?: string;
}

/** Call it in the write that renames or moves a notebook, or renames a library. */
export async function moveSchedules({ db }: Store, from: Place, { library, name }: Place): Promise<void> {
  await db
    .updateTable('schedules')
    .set({ library, library_key: keyOf(library), notebook: name, notebook_key: name && keyOf(name) })
    .where('library_key', '=', keyOf(from.library))
    .$if(from.name !== undefined, (query) => query.where('notebook_key', '=', keyOf(from.name ?? '')))
    .execute();
}
