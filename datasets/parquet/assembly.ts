import { ensure } from '../fields/damage.ts';
import { fitted, ListCounter } from '../fields/growing.ts';
import { type Page } from './pages.ts';
import { type Leaf } from './schema.ts';

/** Puts the entries of a column's pages together into records and their lists. */
export class Assembly {
  records = 0;
  private length = 0;
  private readonly leaf: Leaf;
  private readonly cells: Float64Array;
  private readonly lists: ListCounter;

  constructor(leaf: Leaf, entries: number) {
    this.leaf = leaf;
    this.cells = new Float64Array(entries);
    this.lists = new ListCounter(leaf.listed.length);
  }

  /** Where the next page should put its values. Unless it has lists or nulls, they stay there. */
  placeFor(count: number): Float64Array {
    return this.cells.subarray(this.length, this.length + count);
  }

  add(page: Page): void {
    if (page.repetitions || page.cells.length < page.count) return this.spread({ ...page, cells: page.cells.slice() });
    this.records = this.length += page.count;
  }

  private spread({ count, repetitions, definitions, cells: present }: Page): void {
    const { cells, lists } = this;
    const { defined, listed } = this.leaf;
    for (let i = 0, next = 0; i < count; i++) {
      const definition = definitions ? definitions[i] : 0;
      const repetition = repetitions ? repetitions[i] : 0;
      let dimension = repetition && repetition - 1;
      if (repetition) ensure(this.records && definition >= listed[dimension]);
      else this.records++;
      for (; dimension < listed.length && definition >= listed[dimension]; dimension++)
        lists.add(dimension, (dimension ? lists.totals[dimension - 1] : this.records) - 1);
      if (dimension === listed.length) cells[this.length++] = definition === defined ? present[next++] : NaN;
    }
  }

  finish(): { cells: Float64Array; offsets?: Int32Array[] } {
    const offsets = this.leaf.listed.length ? this.lists.offsets(this.records) : undefined;
    ensure(!offsets || offsets.every((own, i) => own.at(-1) === this.lists.totals[i]));
    return { cells: fitted(this.cells, this.length), offsets };
  }
}
