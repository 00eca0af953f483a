// Where typed work waits, among the settings of the browser's store. What is a server user's goes when they sign out.
import { type MaintenanceKind, nameKey } from '../../core/index.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { type Address } from '../libraries/shapes.ts';
import { type Session } from '../session/session.ts';
import { database } from '../store/database.ts';
import { me } from '../team/me.ts';
import { kindOf } from './definition.ts';

function prefixOf(user?: string): string {
  return user === undefined ? 'typed/' : `library/${encodeURIComponent(user)}/typed/`;
}

/** Both kinds of update share their typing. No other does, since it would mean something else there. */
function shelf(user: string | undefined, notebook: string, transaction: string, kind = 'add', file = ''): string {
  const parts = [notebook, transaction, kind.split('-')[0], nameKey(file)];
  return prefixOf(user) + parts.map(encodeURIComponent).join('/');
}

export function shelfOf({ id, link }: Session, transaction: DraftTransaction, name = transaction.name): string {
  return shelf(link?.origin.user, id, name, kindOf(transaction), transaction.keys.file);
}

export function runShelf({ library, name }: Address, transaction: string, kind: MaintenanceKind): string {
  return shelf(me()?.user.name, `${library}/${name}`, transaction, kind);
}

/** The transactions in which a user has typed something that is not saved. */
export async function typedBy(user: string | undefined): Promise<string[]> {
  if (user === undefined) return [];
  const keys = await database.settings
    .where('key')
    .startsWith(prefixOf(user))
    .primaryKeys()
    .catch(() => []);
  return keys.map((key) => decodeURIComponent(key.split('/').at(-3) ?? ''));
}

/** Typed work follows its transaction to a new name. */
export async function moveTyped(session: Session, transaction: DraftTransaction, name: string): Promise<void> {
  const [{ settings }, from, to] = [database, shelfOf(session, transaction), shelfOf(session, transaction, name)];
  const move = async (): Promise<void> => {
    const stored = await settings.get(from);
    await settings.delete(from);
    if (stored) await settings.put({ key: to, value: stored.value });
  };
  // A browser that refuses storage has kept nothing.
  await database.transaction('rw', settings, move).catch(() => undefined);
}
