import { type Draft } from '../document/draft.ts';
import type { HeldChange, Placing } from '../engine/outcomes.ts';
import type { Session } from './session.ts';

/** A change with its record's place in the report as that is now, or the reason why it is not applied. */
export type PlacedChange = HeldChange & { readonly problem?: string };

const STEPS_KEPT = 200;

/** The data changes of an open notebook. They are for its output only, so they are neither in its text nor stored. */
export class Changes {
  private readonly session: Session;
  /** By transaction name: its changes after each step, the present ones last. */
  private readonly steps = new Map<string, readonly (readonly HeldChange[])[]>();
  private readonly placings = new Map<number, Placing>();
  private made = 0;

  constructor(session: Session) {
    this.session = session;
  }

  /** Of the transactions that the notebook has now. */
  get count(): number {
    return this.session.draft.transactions.reduce((sum, { name }) => sum + this.held(name).length, 0);
  }

  held(transaction: string): readonly HeldChange[] {
    return this.steps.get(transaction)?.at(-1) ?? [];
  }

  placed(transaction: string): PlacedChange[] {
    return this.held(transaction).map((change) => ({ ...change, ...this.placings.get(change.id) }));
  }

  /** Takes note of where the engine found the changes' records. */
  found(placings: ReadonlyMap<number, Placing> = new Map()): void {
    for (const [id, placing] of placings) this.placings.set(id, placing);
  }

  /** Gives a cell a value. The value that it had at first is no change. */
  set(transaction: string, change: Omit<HeldChange, 'id'>): void {
    const isHere = ({ record, field, problem }: PlacedChange): boolean =>
      !problem && record === change.record && field === change.field;
    const old = this.placed(transaction).find(isHere);
    if ((old?.value ?? change.was) === change.value) return;
    const others = this.held(transaction).filter(({ id }) => id !== old?.id);
    this.step(transaction, change.value === change.was ? others : [...others, { ...change, id: ++this.made }]);
  }

  remove(transaction: string, changes: readonly HeldChange[]): void {
    const ids = new Set(changes.map(({ id }) => id));
    if (ids.size)
      this.step(
        transaction,
        this.held(transaction).filter(({ id }) => !ids.has(id)),
      );
  }

  canUndo(transaction: string): boolean {
    return (this.steps.get(transaction)?.length ?? 0) > 1;
  }

  /** Takes back the last step, and returns a change that it had made or removed. */
  undo(transaction: string): PlacedChange | undefined {
    if (!this.canUndo(transaction)) return undefined;
    const before = this.placed(transaction);
    this.show(transaction, this.steps.get(transaction)?.slice(0, -1) ?? []);
    const after = this.placed(transaction);
    const onlyIn = (some: PlacedChange[], others: PlacedChange[]): PlacedChange | undefined =>
      some.findLast(({ id }) => !others.some((other) => other.id === id));
    return onlyIn(before, after) ?? onlyIn(after, before);
  }

  /** A renamed transaction keeps its changes. */
  follow(before: Draft, after: Draft): void {
    if (before.transactions.length !== after.transactions.length) return;
    const has = ({ transactions }: Draft, name: string): boolean => transactions.some((each) => each.name === name);
    for (const { name, index } of before.transactions) {
      const [steps, { name: next }] = [this.steps.get(name), after.transactions[index]];
      if (steps && !has(after, name) && !has(before, next)) this.steps.set(next, steps).delete(name);
    }
  }

  private step(transaction: string, changes: readonly HeldChange[]): void {
    this.show(transaction, [...(this.steps.get(transaction) ?? [[]]), changes].slice(-STEPS_KEPT));
  }

  private show(transaction: string, steps: readonly (readonly HeldChange[])[]): void {
    this.steps.set(transaction, steps);
    void this.session.runner.refresh();
    this.session.notify();
  }
}
