// For records without a schema. One pass finds their shape, and another fills the leaves that are asked for.
import { type TextVector } from '../../core/index.ts';
import { Growing, ListCounter } from './growing.ts';
import { type Step } from './nesting.ts';
import { TextCoder } from './text-coder.ts';

/** All that the values under one key have been. A value in fewer lists than others counts as a list of one. */
export class Shape {
  lists = 0;
  hasScalars = false;
  readonly members = new Map<string, Shape>();
  /** The names that lead to it from the record, with their shapes. */
  readonly ancestry: readonly (readonly [string, Shape])[];

  constructor(parent?: Shape, name = '') {
    this.ancestry = parent ? [...parent.ancestry, [name, this]] : [];
    parent?.members.set(name, this);
  }

  get path(): Step[] {
    return this.ancestry.map(([name, { lists }]) => ({ name, lists }));
  }

  /** A key that holds a text here and a record there is a field as well as a group. */
  leaves(): Shape[] {
    const inner = [...this.members.values()].flatMap((member) => member.leaves());
    return this.ancestry.length && (this.hasScalars || !inner.length) ? [this, ...inner] : inner;
  }
}

/** The values under one key. Each has the position of the record or occurrence that it is in, so a missing one is empty. */
export class Filling {
  readonly lists: ListCounter;
  readonly codes = new Growing();
  /** Only for a leaf that is asked for. */
  texts?: TextCoder;

  constructor(shape: Shape) {
    this.lists = new ListCounter(shape.lists);
  }
}

/** Fillings for some leaves and for the groups around them. */
export class Fillings extends Map<Shape, Filling> {
  constructor(leaves: readonly Shape[]) {
    super();
    for (const leaf of leaves) {
      for (const [, shape] of leaf.ancestry) {
        const filling = this.get(shape) ?? new Filling(shape);
        if (shape === leaf) filling.texts = new TextCoder();
        this.set(shape, filling);
      }
    }
  }

  column(leaf: Shape, records: number): { vector: TextVector; offsets?: Int32Array[] } {
    const offsets: Int32Array[] = [];
    let length = records;
    for (const [, shape] of leaf.ancestry) {
      const { lists } = this.get(shape) as Filling;
      offsets.push(...lists.offsets(length));
      length = lists.totals.at(-1) ?? length;
    }
    const { codes, texts } = this.get(leaf) as Required<Filling>;
    const vector = { kind: 'text', values: codes.first(length), dictionary: texts.finish() } as const;
    return { vector, offsets: offsets.length ? offsets : undefined };
  }
}
