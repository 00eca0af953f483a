// Which of a draft's transactions read which.
import { chainOf as placesRead, nameKey, type Outline, transactionRead } from '../../core/index.ts';
import { type Draft, type DraftTransaction } from '../document/draft.ts';

const outlines = new WeakMap<Draft, Outline>();

function outlineOf(draft: Draft): Outline {
  const outline = outlines.get(draft) ?? {
    files: Object.fromEntries(draft.files.map((file) => [file.name, file])),
    transactions: draft.transactions.map(({ name, keys, joins }) => ({
      name,
      file: keys.file ?? '',
      lookups: joins.map((join) => ({ file: join.keys.file ?? '' })),
    })),
  };
  outlines.set(draft, outline);
  return outline;
}

/** The transaction that a `file` means, if it means no file. */
export function transactionNamed(draft: Draft, name = ''): DraftTransaction | undefined {
  const index = name ? transactionRead(outlineOf(draft), name) : undefined;
  return index === undefined ? undefined : draft.transactions[index];
}

/** All that a transaction reads, directly or not, in the order they run. */
export function chainOf(draft: Draft, { index }: DraftTransaction): DraftTransaction[] {
  return index < draft.transactions.length
    ? placesRead(outlineOf(draft), index).map((at) => draft.transactions[at])
    : [];
}

/** The transactions that one could read without a cycle. */
export function readableBy(draft: Draft, { name }: DraftTransaction): DraftTransaction[] {
  return draft.transactions.filter(
    (each) =>
      transactionNamed(draft, each.name) === each &&
      ![each, ...chainOf(draft, each)].some((read) => nameKey(read.name) === nameKey(name)),
  );
}
