import { named } from '../../core/index.ts';
import { type Choice } from '../controls/form.ts';
import { type Draft, type DraftTransaction } from '../document/draft.ts';
import { readableBy } from '../session/chain.ts';

/** What a transaction may read: the files, then the other transactions. */
export function sourceChoices(draft: Draft, transaction: DraftTransaction): Choice[] {
  return [
    ...draft.files.map(({ name }): Choice => [name, name]),
    ...readableBy(draft, transaction).map(({ name }): Choice => [name, `${name} (transaction)`]),
  ];
}

/** The choice that a `file` means, however it is spelled. */
export function chosenSource(choices: readonly Choice[], file: string | undefined): string | undefined {
  return named(file ?? '', choices, ([name]) => name).at(0)?.[0] ?? file;
}
