import { listed } from '../../core/index.ts';
import { type Draft, type DraftTransaction } from '../document/draft.ts';
import { chainOf } from './chain.ts';
import type { Session } from './session.ts';

/** Which transactions show a report on dummy data. It is not stored, so a notebook always opens on its real data. */
export class Testing {
  private readonly session: Session;
  private names = new Set<string>();

  constructor(session: Session) {
    this.session = session;
  }

  get transactions(): string[] {
    return [...this.names];
  }

  has({ name }: DraftTransaction): boolean {
    return this.names.has(name);
  }

  set({ name }: DraftTransaction, on: boolean): void {
    if (on) this.names.add(name);
    else this.names.delete(name);
    void this.session.runner.refresh();
    this.session.notify();
  }

  /** Keeps a test on through a change of its transaction's name, and ends that of a removed one. */
  follow(before: Draft, after: Draft): void {
    const isKept = (name: string): boolean => after.transactions.some((each) => each.name === name);
    const isRenaming = before.transactions.length === after.transactions.length;
    const names = before.transactions
      .filter((each) => this.has(each))
      .flatMap(({ name, index }) => (isKept(name) ? name : isRenaming ? after.transactions[index].name : []));
    this.names = new Set(names);
  }

  /** Why a test would show more than the real report does, if it would. */
  offer(transaction: DraftTransaction): string | undefined {
    const { session } = this;
    const { files, outcomes } = session.runner;
    const names = new Set(
      [...chainOf(session.draft, transaction), transaction].flatMap((each) => session.fields(each).files),
    );
    const missing = [...names].filter((name) => files.get(name)?.missing);
    if (missing.length) return `${listed(missing, 'and')} ${missing.length > 1 ? 'have' : 'has'} no data.`;
    const outcome = outcomes.at(transaction.index);
    if (outcome?.selected?.of === 0) return 'There are no records.';
    return outcome?.report?.funnel.at(-1)?.count === 0 ? 'No record reaches the report.' : undefined;
  }
}
