import { type Vector } from '../columns/vector.ts';
import { type TransactionSpec } from '../document/schema.ts';
import { TENTHS_PER_DAY } from '../values/calendar.ts';
import { type Applying, type ChangeSet } from './changeable.ts';

/**
 * Tells one change from another; it guards no secret. A page that is not served over TLS has no SubtleCrypto, and this
 * needs no copy of a million values.
 */
class Digest {
  private readonly lanes = Int32Array.of(0x6a09e667, 0x3c6ef372, 0x510e527f, 0x1f83d9ab);

  private word(word: number): void {
    const { lanes } = this;
    const a = Math.imul(lanes[0] ^ word, 0x85ebca6b);
    const b = Math.imul(lanes[1] + word, 0xc2b2ae35);
    lanes[0] = (a ^ (a >>> 15)) + lanes[3];
    lanes[1] = (b ^ (b >>> 13)) + lanes[0];
    lanes[2] = Math.imul(lanes[2] ^ lanes[1], 0x27d4eb2f) ^ (lanes[2] >>> 16);
    lanes[3] = Math.imul(lanes[3] + lanes[2], 0x165667b1) ^ (lanes[3] >>> 14);
  }

  text(text: string): this {
    this.word(text.length);
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
    return this;
  }

  vector(vector: Vector): void {
    if (vector.kind === 'text') for (const code of vector.values) this.text(vector.dictionary.text(code));
    else if (vector.kind === 'wide') for (const value of vector.values) this.text(String(value));
    else {
      const float = new Float64Array(1);
      const words = new Int32Array(float.buffer);
      for (let i = 0, { values } = vector; i < values.length; i++) {
        // NaN has many bit patterns, and no stored value is infinite.
        float[0] = values[i] === values[i] ? values[i] : Infinity;
        this.word(words[0]);
        this.word(words[1]);
      }
    }
  }

  finish(): string {
    this.text('finish');
    return Array.from(this.lanes, (lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
  }
}

/** With `now`, the digest also names the clock that the change was worked out by. */
export function digestOf({ kind, length, marks, values }: ChangeSet, now?: number): string {
  const digest = new Digest().text(`${kind} ${length} ${now}`);
  for (const texts of marks ? [marks.ids, marks.stamps] : []) for (const text of texts) digest.text(text);
  for (const [name, vector] of values) digest.text(name).vector(vector);
  return now === undefined ? digest.finish() : `${digest.finish()}-${now}`;
}

/** The clock that a digest names, if that was within the last hour: it is no way to set the clock of a locked notebook. */
export function clockOf(digest: string | undefined, now: number): number {
  const then = Number(/-(\d{1,15})$/.exec(digest ?? '')?.[1]);
  return then <= now && then >= now - TENTHS_PER_DAY / 24 ? then : now;
}

export function definitionOf(spec: TransactionSpec): string {
  return JSON.stringify(spec, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
}

/** `asked` is all that makes a request the same one again. The order of an object's keys does not count. */
export function idempotencyOf(key: string | undefined, asked: unknown): Applying['idempotency'] {
  if (key === undefined) return undefined;
  const sorted = (_: string, value: unknown): unknown =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.entries(value)
          .filter(([, each]) => each !== undefined)
          .sort(([a], [b]) => (a < b ? -1 : 1))
      : value;
  return { key, request: new Digest().text(JSON.stringify(asked, sorted)).finish() };
}
