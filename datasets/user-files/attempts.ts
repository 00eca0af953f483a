// Works on a file as it is now, and again if someone else commits first.
import { type Applying, fault, type Receipt } from '../../core/index.ts';
import { damaged } from './block.ts';
import { Blocks, Moved } from './blocks.ts';
import { blockIds, countOf, type Head, headText, randomId, refsOf } from './head.ts';
import { type Commit, type Shelf, type ShelfTerms } from './shelf.ts';
import { type Found, foundOf, isThere, missing, purgeAt } from './status.ts';

const MOST_ATTEMPTS = 200;

export interface Place {
  readonly shelf: Shelf;
  readonly segmentRecords: number;
  readonly now: () => Date;
}

export interface Attempt {
  readonly name: string;
  readonly now: string;
  /** The one that a commit gives the file. */
  readonly revision: string;
  readonly blocks: Blocks;
  /** Missing if there is no such file, as far as this user can tell. */
  readonly found?: Found;
  /** The file, or a fault that says there is none. */
  readonly existing: () => Promise<Found>;
  /** Without a head, the file goes for good. It does not return if the race is lost. */
  readonly commit: (
    head: Head | undefined,
    terms: ShelfTerms,
    how: Pick<Commit, 'needs' | 'log' | 'kept' | 'dryRun'>,
  ) => Promise<Commit['to']>;
}

class Lost extends Error {}

function swap(
  before: Found | undefined,
  head: Head | undefined,
  terms: ShelfTerms,
  { made }: Blocks,
  revision: string,
): Pick<Commit, 'from' | 'to' | 'put' | 'drop'> {
  const [old, kept] = [blockIds(before?.head), blockIds(head)];
  return {
    from: before?.held.revision,
    to: head && {
      revision,
      head: headText(head),
      count: countOf(head.state),
      bytes: refsOf(head.state.segments).reduce((sum, [, bytes]) => sum + bytes, 0),
      purgeAt: purgeAt(head, terms),
    },
    put: new Map([...made].filter(([id]) => kept.has(id))),
    drop: [...old].filter((id) => !kept.has(id)),
  };
}

export function blocksOf(shelf: Shelf, name: string): Blocks {
  return new Blocks((ids) => shelf.blocks(name, ids));
}

export async function attempting<T>(
  { shelf, now: clock }: Place,
  asked: string,
  work: (attempt: Attempt) => Promise<T>,
  blocks = blocksOf(shelf, asked),
): Promise<T> {
  let lackingAt: string | undefined;
  for (let n = 0; n < MOST_ATTEMPTS; n++) {
    const held = await shelf.find(asked);
    if (held && held.revision === lackingAt) throw damaged();
    const [name, now, stored] = [held?.name ?? asked.replace(/^~\//, ''), clock().toISOString(), held && foundOf(held)];
    const found = stored && isThere(stored, now) ? stored : undefined;
    const existing = async (): Promise<Found> => found ?? Promise.reject(await missing(shelf, asked, now));
    const revision = randomId();
    const commit: Attempt['commit'] = async (head, terms, how) => {
      const swapped = swap(stored, head, terms, blocks, revision);
      if (!(await shelf.commit({ name, ...swapped, ...how }))) throw new Lost();
      return swapped.to;
    };
    try {
      return await work({ name, now, revision, blocks, found, existing, commit });
    } catch (thrown) {
      if (thrown instanceof Moved) lackingAt = held?.revision;
      else if (thrown instanceof Lost)
        await new Promise((wake) => setTimeout(wake, Math.random() * Math.min(5 * n, 50)));
      else throw thrown;
    }
  }
  throw fault(
    'busy-user-file',
    `Others are changing the user file ${asked} all the time. Nothing was changed; try again.`,
  );
}

export async function receiptOf(
  shelf: Shelf,
  { key, request }: NonNullable<Applying['idempotency']>,
): Promise<Receipt | undefined> {
  const kept = await shelf.receipt(key);
  if (kept && kept.request !== request)
    throw fault('key-reused', 'This idempotency key was used for another request. Give each request a key of its own.');
  return kept && { ...kept.receipt, repeated: true };
}
