// Which of a draft's transactions read which, and the inputs that they share.
import { chainOf as placesRead, nameKey, type Outline, transactionRead } from '../../core/index.ts';
import { type Draft, type DraftRow, type DraftTransaction, entryOf, isTrue } from '../document/draft.ts';
import type { Session } from './session.ts';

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

/** An input field, with every transaction of a chain that has one of that name. They all get the same value. */
export interface SharedInput {
  readonly name: string;
  readonly owners: readonly { readonly transaction: DraftTransaction; readonly row: DraftRow }[];
}

/** The input fields that a transaction's report needs, those of the earlier transactions first. */
export function chainInputs(draft: Draft, last: DraftTransaction): SharedInput[] {
  const inputs = new Map<string, SharedInput>();
  for (const transaction of [...chainOf(draft, last), last]) {
    for (const row of transaction.rows.filter(({ keys }) => isTrue(keys.input))) {
      const { name = row.field, owners = [] } = inputs.get(nameKey(row.field)) ?? {};
      inputs.set(nameKey(name), { name, owners: [...owners, { transaction, row }] });
    }
  }
  return [...inputs.values()];
}

/** What has been typed for those, as `--input` would give it. */
export function inputValues({ draft, arrangement }: Session, last: DraftTransaction): Record<string, string> {
  const typed = chainInputs(draft, last).flatMap(({ name, owners }) => {
    const texts = owners.flatMap(
      ({ transaction, row }) => entryOf(entryOf(arrangement.inputs, transaction.name), row.field) ?? [],
    );
    return texts.slice(0, 1).map((text) => [name, text] as const);
  });
  return Object.fromEntries(typed);
}

/** Undefined goes back to the default. */
export function giveInput(session: Session, { owners }: SharedInput, value: string | undefined): void {
  for (const { transaction, row } of owners) {
    const values = Object.entries(entryOf(session.arrangement.inputs, transaction.name) ?? {});
    const others = values.filter(([name]) => name !== row.field);
    session.arrange(
      'inputs',
      transaction.name,
      Object.fromEntries(value === undefined ? others : [...others, [row.field, value]]),
    );
  }
}
