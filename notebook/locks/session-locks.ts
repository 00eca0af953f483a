import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import type { Session } from '../session/session.ts';
import type { LockedLines } from './locked-lines.ts';
import { fetchLocks, lockedLines } from './stored-locks.ts';

export interface ShownLock extends LockedLines {
  /** Whether its exits are locked against this user. */
  readonly exits: boolean;
}

/** `entry` is what the library said of the notebook when the locks were asked for. */
const known = new WeakMap<Session, { readonly entry: object; locks?: ReadonlyMap<string, ShownLock> }>();

/** The lock on a transaction of a library's notebook. The session is notified once the server has told. */
export function lockOn(session: Session, transaction: string): ShownLock | undefined {
  const entry = session.link?.entry;
  if (!entry?.locked) return undefined;
  const old = known.get(session);
  if (old?.entry !== entry) {
    const asked = { entry, locks: old?.locks };
    known.set(session, asked);
    fetchLocks(entry.library, entry.name).then(
      ({ transactions, bound }) => {
        const shown = transactions.map((lock): [string, ShownLock] => [
          lock.name,
          { lines: lockedLines(lock), whole: lock.lines === 'all', exits: lock.exits && bound },
        ]);
        asked.locks = new Map(shown);
        session.notify();
      },
      // The library's bar says when the server is away, and a save is checked there in any case.
      () => undefined,
    );
  }
  return old?.locks?.get(transaction);
}

export function lockNote(text: string): TemplateResult {
  return html`<p class="lock-note">${icon('lock')}${text}</p>`;
}

export function selectionNote(lock?: LockedLines): TemplateResult | typeof nothing {
  if (lock?.whole) return lockNote('The whole selection is locked.');
  const count = lock?.lines.length;
  if (!count) return nothing;
  return lockNote(
    `The first ${count > 1 ? `${count} lines are` : 'line is'} locked. Narrow it on a new line, with AND.`,
  );
}
