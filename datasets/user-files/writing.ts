// Commits adds, updates, deletes and deliveries.
import { type Applied, type Applying, type ChangeKind, type Delivery, fault } from '../../core/index.ts';
import { type Attempt, attempting, type Place, receiptOf } from './attempts.ts';
import { changed, type Changed, type StatedChange } from './change.ts';
import { appended, checkDelivery, replaced } from './deliver.ts';
import { difference } from './difference.ts';
import { countOf, type Head, type LastChange, newHead } from './head.ts';
import { logEntryOf } from './log.ts';
import { type Work } from './segments.ts';
import { type Commit, type ShelfTerms } from './shelf.ts';
import { checkName, type Found, latestExpiry, missing, refuseUnlessLive } from './status.ts';

interface Writing {
  readonly action: Exclude<LastChange['kind'], 'clear'> | 'create';
  readonly needs: Commit['needs'];
  readonly head: Head;
  readonly change: (work: Work) => Promise<Changed | Applied>;
}

/** The shelf decides. This only spares the work, and a look at conflicts, where it is sure to refuse. */
export function refuseUnlessMay({ held }: Found, kinds: readonly ChangeKind[]): void {
  const kind = kinds.find((each) => !held.may.includes(each));
  if (kind) throw fault('forbidden-change', `You may not ${kind} records of the user file ${held.name}.`);
}

function written(
  place: Place,
  asked: string,
  applying: Applying,
  plan: (attempt: Attempt, terms: ShelfTerms) => Promise<Writing>,
): Promise<Applied> {
  const { idempotency, dryRun, transaction } = applying;
  return attempting(place, asked, async (attempt) => {
    const { name, now, revision, blocks, commit } = attempt;
    // Asked after the head is read: a twin of this request that commits later makes this attempt lose.
    const earlier = idempotency && (await receiptOf(place.shelf, idempotency));
    if (earlier) return { outcome: 'done', receipt: earlier };
    const terms = await place.shelf.terms();
    const { action, needs, head, change } = await plan(attempt, terms);
    const result = await change({ blocks, size: place.segmentRecords, nextId: head.nextId, stamp: head.nextStamp });
    if ('outcome' in result) return result;
    const { state, added = 0, updated = 0 } = result;
    const isWhole = action === 'create' || action === 'replace';
    const deleted = isWhole ? countOf(head.state) : (result.deleted ?? 0);
    const count = isWhole ? added : added + updated + deleted;
    const isChange = isWhole || count > 0;
    const receipt = { file: name, added, updated, deleted, ...(isChange && !dryRun && { revision }) };
    const kept = idempotency && { ...idempotency, receipt };
    if (!isChange) {
      await commit(head, terms, { needs, kept, dryRun: dryRun || !kept });
      return { outcome: 'done', receipt };
    }
    const [{ user }, logged] = [terms, Boolean(terms.log || applying.log)];
    const last = action === 'create' ? undefined : { kind: action, count, at: now, user, logged, before: head.state };
    const next = { ...head, changedAt: now, nextId: head.nextId + added, nextStamp: head.nextStamp + 1, state, last };
    const what = isWhole
      ? { counts: [deleted, added] as const }
      : logged && !dryRun && (await difference(blocks, head.state, state));
    const log = logged && what ? logEntryOf({ action, user, transaction, ...what }, now) : undefined;
    await commit(next, terms, { needs, log, kept, dryRun });
    return { outcome: 'done', receipt };
  });
}

export function applyChange(place: Place, name: string, change: StatedChange, applying: Applying): Promise<Applied> {
  return written(place, name, applying, async ({ existing, now }) => {
    const found = await existing();
    refuseUnlessLive(found, now);
    refuseUnlessMay(found, [change.kind]);
    const { head } = found;
    return { action: change.kind, needs: [change.kind], head, change: (work) => changed(work, head.state, change) };
  });
}

export function writeDelivery(
  place: Place,
  asked: string,
  mode: 'create' | 'append' | 'replace',
  delivery: Delivery,
  applying: Applying,
): Promise<Applied> {
  return written(place, asked, applying, async ({ name, found, now }, terms): Promise<Writing> => {
    checkDelivery(delivery);
    if (!found) {
      if (mode !== 'create' && name.includes('/')) throw await missing(place.shelf, name, now);
      checkName(name);
      const head = { ...newHead(now), description: delivery.description, expires: latestExpiry(terms, now) };
      return { action: 'create', needs: ['own'], head, change: (work) => replaced(work, head.state, delivery) };
    }
    if (mode === 'create' && !found.head.keptUntil) throw fault('name-taken', `There is already a user file ${name}.`);
    refuseUnlessLive(found, now);
    const [{ isOwn }, { state }] = [found.held, found.head];
    const kinds = mode === 'append' ? (['add'] as const) : (['add', 'delete'] as const);
    if (!isOwn) refuseUnlessMay(found, kinds);
    const head = { ...found.head, description: (isOwn ? delivery.description : undefined) ?? found.head.description };
    const needs = isOwn ? (['own'] as const) : kinds;
    if (mode === 'append')
      return { action: mode, needs, head, change: (work) => appended(work, name, state, delivery) };
    // Only its owner gives a file another layout.
    const change: Writing['change'] = (work) =>
      isOwn ? replaced(work, state, delivery) : appended(work, name, state, delivery, []);
    return { action: 'replace', needs, head, change };
  });
}
