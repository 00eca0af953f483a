import { type Texts } from '../../core/index.ts';
import { database } from '../store/database.ts';

/** What has been typed for one record. */
export interface Entry {
  /** The record's id, or any text for one that is to be added. */
  readonly id: string;
  /** With the record as it stood when the typing began. A new one has neither. */
  readonly stamp?: string;
  readonly was?: Texts;
  /** Where it stood then. */
  readonly row: number;
  readonly values: Texts;
}

/** All that a user has done in a form and not yet committed. */
export interface Typing {
  readonly entries: ReadonlyMap<string, Entry>;
  /** In a delete: the records to leave out or, with `only`, the only ones to delete. */
  readonly picked: ReadonlySet<string>;
  readonly only: boolean;
}

/** This is a stored format. */
interface Stored extends Typing {
  readonly version: 1;
  readonly key?: string;
}

export const UNTOUCHED: Typing = { entries: new Map(), picked: new Set(), only: false };
const MOST_STEPS = 100;

/** Uncommitted work with its undo. It waits in the browser's store, so that closing the page loses nothing. */
export class Typed {
  now = UNTOUCHED;
  /** The idempotency key of a commit that was sent, until an answer comes. */
  key?: string;
  /** The browser's store has refused it. */
  isUnkept = false;
  private readonly shelf: string;
  private readonly changed: () => void;
  private steps = { undo: [] as Typing[], redo: [] as Typing[] };
  private place?: string;
  private saving = Promise.resolve();
  private isWaiting = false;

  constructor(shelf: string, changed: () => void) {
    [this.shelf, this.changed] = [shelf, changed];
  }

  get isEmpty(): boolean {
    return !this.now.entries.size && !this.now.picked.size && !this.now.only;
  }

  async restore(): Promise<void> {
    const stored = (await database.settings.get(this.shelf).catch(() => undefined))?.value as Stored | undefined;
    if (stored?.version !== 1) return;
    const { entries, picked, only, key } = stored;
    [this.now, this.key] = [{ entries, picked, only }, key];
  }

  /** Changes in a row with the same `place` are undone as one. */
  set(change: Partial<Typing>, place?: string): void {
    if (place === undefined || place !== this.place)
      this.steps = { undo: [...this.steps.undo.slice(1 - MOST_STEPS), this.now], redo: [] };
    this.show({ ...this.now, ...change });
    this.place = place;
  }

  can(direction: 'undo' | 'redo'): boolean {
    return this.steps[direction].length > 0;
  }

  /** Returns an entry that the step has changed, if it changed any. */
  step(direction: 'undo' | 'redo'): Entry | undefined {
    const [from, to] = [this.now, this.steps[direction].pop()];
    if (!to) return undefined;
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push(from);
    this.show(to);
    return [...to.entries.values(), ...from.entries.values()].find(
      ({ id }) => to.entries.get(id) !== from.entries.get(id),
    );
  }

  forgetKey(): void {
    this.key = undefined;
    this.show(this.now);
  }

  /** After a commit, which this undo does not reach across. */
  restart(): void {
    [this.steps, this.key] = [{ undo: [], redo: [] }, undefined];
    this.show(UNTOUCHED);
  }

  private show(typing: Typing): void {
    [this.now, this.place] = [typing, undefined];
    void this.save();
    this.changed();
  }

  /** One write at a time, and of the latest state only. */
  save(): Promise<void> {
    if (this.isWaiting) return this.saving;
    this.isWaiting = true;
    return (this.saving = this.saving.then(async () => {
      this.isWaiting = false;
      const value: Stored = { ...this.now, version: 1, key: this.key };
      const { settings } = database;
      const writing =
        this.isEmpty && !this.key ? settings.delete(this.shelf) : settings.put({ key: this.shelf, value });
      const isUnkept = await writing.then(
        () => false,
        () => true,
      );
      if (isUnkept === this.isUnkept) return;
      this.isUnkept = isUnkept;
      this.changed();
    }));
  }
}
