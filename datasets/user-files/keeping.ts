// What is done to a file as a whole: describing, undoing, clearing, deleting and retrieving.
import { fault } from '../../core/index.ts';
import { type Attempt, attempting, type Place } from './attempts.ts';
import { difference } from './difference.ts';
import { countOf, type Head, type State } from './head.ts';
import { type Logged, logEntryOf } from './log.ts';
import { type Commit, type ShelfTerms } from './shelf.ts';
import { checkedExpiry, daysAfter, type Found, infoOf, refuseUnlessLive, statusOf, undoable } from './status.ts';
import { type UserFileInfo, type UserFiles } from './user-files.ts';
import { refuseUnlessMay } from './writing.ts';

interface Step {
  /** Missing if the file goes for good. */
  readonly head?: Head;
  readonly needs?: Commit['needs'];
  readonly logged?: Logged;
}

type Planner = (found: Found, terms: ShelfTerms, attempt: Attempt) => Step | Promise<Step>;

function stepped(place: Place, name: string, revision: string | undefined, plan: Planner): Promise<UserFileInfo> {
  return attempting(place, name, async (attempt) => {
    const [found, terms, { now }] = [await attempt.existing(), await place.shelf.terms(), attempt];
    if (revision !== undefined && revision !== found.held.revision)
      throw fault('stale-revision', `The user file ${attempt.name} has changed meanwhile. Look at it again first.`);
    const { head, needs = ['own'], logged } = await plan(found, terms, attempt);
    const log = logged && logEntryOf({ ...logged, user: terms.user }, now);
    const to = await attempt.commit(head, terms, { needs, log });
    return infoOf({ held: { ...found.held, ...to }, head: head ?? found.head }, now);
  });
}

function refuseUnlessOwn({ held }: Found, verb: string): void {
  if (!held.isOwn) throw fault('forbidden-change', `Only its owner can ${verb} the user file ${held.name}.`);
}

function whole(action: string, isLogged: boolean | undefined, before?: State, after?: State): Logged | undefined {
  return isLogged ? { action, counts: [before ? countOf(before) : 0, after ? countOf(after) : 0] } : undefined;
}

async function undone(found: Found, terms: ShelfTerms, { now, blocks }: Attempt, action: string): Promise<Step> {
  refuseUnlessLive(found, now);
  const [{ held, head }, last] = [found, undoable(found.head, now)];
  if (!last) throw fault('nothing-to-undo', `The user file ${held.name} has no change that can be undone.`);
  const { kind, before } = last;
  if (last.user !== terms.user || kind === 'clear') refuseUnlessOwn(found, "undo another's change to");
  const isWhole = kind === 'replace' || kind === 'clear';
  const kinds = isWhole ? (['add', 'delete'] as const) : [kind === 'append' ? 'add' : kind];
  if (!held.isOwn) refuseUnlessMay(found, kinds);
  const isLogged = terms.log || last.logged;
  return {
    head: { ...head, changedAt: now, state: before, last: undefined },
    needs: held.isOwn ? ['own'] : kinds,
    logged:
      isLogged && !isWhole
        ? { action, ...(await difference(blocks, head.state, before)) }
        : whole(action, isLogged, head.state, before),
  };
}

export function keeping(place: Place): Pick<UserFiles, 'describe' | 'undo' | 'clear' | 'delete' | 'retrieve'> {
  return {
    describe: (name, { description, expires }) =>
      stepped(place, name, undefined, (found, terms, { now }) => {
        refuseUnlessOwn(found, 'describe');
        const { head } = found;
        const day =
          expires === undefined || expires === head.expires ? head.expires : checkedExpiry(expires, terms, now);
        const next = { ...head, description: (description ?? head.description) || undefined, expires: day };
        refuseUnlessLive({ ...found, head: next }, now);
        return { head: next };
      }),

    undo: (name, revision) => stepped(place, name, revision, (...given) => undone(...given, 'undo')),

    clear: (name, { forGood } = {}) =>
      stepped(place, name, undefined, (found, { user, log, retrievalDays }, { now }) => {
        refuseUnlessOwn(found, 'clear');
        refuseUnlessLive(found, now);
        const { head } = found;
        const [before, count, isKept] = [head.state, countOf(head.state), !forGood && retrievalDays > 0];
        // A second clear must not cost what the first one kept.
        if (!count && isKept) return { head };
        const last = { kind: 'clear', count, at: now, user, before, keptUntil: daysAfter(now, retrievalDays) } as const;
        return {
          head: { ...head, changedAt: now, state: { ...before, segments: [] }, last: isKept ? last : undefined },
          logged: whole('clear', log, before),
        };
      }),

    async delete(name, { forGood, revision } = {}) {
      await stepped(place, name, revision, (found, { log, retrievalDays }, { now }) => {
        refuseUnlessOwn(found, 'delete');
        const { head } = found;
        if (forGood || !retrievalDays) return {};
        if (head.keptUntil) return { head };
        return {
          head: { ...head, keptUntil: daysAfter(now, retrievalDays) },
          logged: whole('delete file', log, head.state),
        };
      });
    },

    retrieve: (name) =>
      stepped(place, name, undefined, (found, terms, attempt) => {
        refuseUnlessOwn(found, 'retrieve');
        const [{ held, head }, status] = [found, statusOf(found.head, attempt.now)];
        if (status === 'cleared' && !undoable(head, attempt.now))
          throw fault('nothing-to-retrieve', `The records cleared from ${held.name} are no longer kept.`);
        if (status === 'cleared') return undone(found, terms, attempt, 'retrieve');
        if (status === 'deleted')
          return {
            head: { ...head, keptUntil: undefined },
            logged: whole('retrieve', terms.log, undefined, head.state),
          };
        refuseUnlessLive(found, attempt.now);
        throw fault('nothing-to-retrieve', `The user file ${held.name} is in use, and has nothing to retrieve.`);
      }),
  };
}
