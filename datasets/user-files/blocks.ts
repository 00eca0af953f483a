import { type Vector } from '../../core/index.ts';
import { decodeBlocks, encodeBlock } from './block.ts';
import { type BlockRef, randomId } from './head.ts';
import { rangeOfKeys } from './keys.ts';

const BATCH = 200;

/** A block has been dropped since the head that names it was read. */
export class Moved extends Error {}

export function sliced(vector: Vector, from: number, to: number): Vector {
  return { ...vector, values: vector.values.slice(from, to) } as Vector;
}

/** The blocks of one file that have been fetched or made. They never change, so they outlast a lost race. */
export class Blocks {
  readonly made = new Map<string, Uint8Array>();
  private readonly fetched = new Map<string, Uint8Array>();
  private readonly slices = new WeakMap<Vector, Map<string, BlockRef>>();
  private readonly prefix = randomId();
  private readonly fetch: (ids: readonly string[]) => Promise<(Uint8Array | undefined)[]>;

  constructor(fetch: Blocks['fetch']) {
    this.fetch = fetch;
  }

  async bytes(refs: readonly BlockRef[]): Promise<Uint8Array[]> {
    const known = (id: string): Uint8Array | undefined => this.made.get(id) ?? this.fetched.get(id);
    const wanted = [...new Set(refs.map(([id]) => id))].filter((id) => !known(id));
    for (let from = 0; from < wanted.length; from += BATCH) {
      const ids = wanted.slice(from, from + BATCH);
      (await this.fetch(ids)).forEach((bytes, i) => bytes && this.fetched.set(ids[i], bytes));
    }
    return refs.map(([id]) => {
      const bytes = known(id);
      if (!bytes) throw new Moved();
      return bytes;
    });
  }

  async read(refs: readonly BlockRef[]): Promise<Vector> {
    return decodeBlocks(await this.bytes(refs));
  }

  /** For a block of record ids or stamps. */
  async numbers(refs: readonly BlockRef[]): Promise<Float64Array> {
    return (await this.read(refs)).values as Float64Array;
  }

  write(vector: Vector, isUnique = false): BlockRef {
    const [id, bytes] = [`${this.prefix}-${this.made.size.toString(36)}`, encodeBlock(vector)];
    this.made.set(id, bytes);
    const range = isUnique ? rangeOfKeys(vector) : undefined;
    return range ? [id, bytes.length, range] : [id, bytes.length];
  }

  /** Encoded once, so that a long write which loses a race to a short one is quick the second time. */
  writeSlice(vector: Vector, from: number, to: number, isUnique = false): BlockRef {
    const known = this.slices.get(vector) ?? new Map<string, BlockRef>();
    const key = [from, to, isUnique].join();
    const ref = known.get(key) ?? this.write(sliced(vector, from, to), isUnique);
    this.slices.set(vector, known.set(key, ref));
    return ref;
  }
}
