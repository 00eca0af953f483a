import { Moment } from './moment.ts';
import { isEmpty, type Value, type Values } from './value.ts';

/** The same text for the same value, so that 1 finds 1.0, and a date its midnight. */
function keyText(key: Value): string {
  if (typeof key === 'string') return key;
  return key instanceof Moment ? String(key.tenths) : key.plainText();
}

/** A value as data formats write it, which is what a prefix is a part of. */
function writtenText(key: Value): string {
  return key instanceof Moment ? key.toString().replace(' ', 'T') : key.toString();
}

function keysIn(values: Values): Value[] {
  return ((Array.isArray(values) ? values.flat() : [values]) as Value[]).filter((key) => !isEmpty(key));
}

/** The place of the first text that does not sort before another. */
function firstFrom(sorted: readonly string[], start: string): number {
  let place = -1;
  for (let step = 2 ** 30; step >= 1; step /= 2)
    if (place + step < sorted.length && sorted[place + step] < start) place += step;
  return place + 1;
}

/**
 * A map from a key to the records that have it, in their file's order. An empty key matches nothing. Where a key repeats,
 * on either side, any of its occurrences may match.
 */
export class Lookup<R> {
  private readonly records: readonly R[];
  private readonly keyOf: (record: R) => Values;
  private byValue?: Map<string, R[]>;
  private byText?: { places: Map<string, number[]>; sorted: string[] };

  constructor(records: Iterable<R>, keyOf: (record: R) => Values) {
    this.records = [...records];
    this.keyOf = keyOf;
  }

  first(key: Values): R | undefined {
    return keysIn(key)
      .map((each) => this.matches(each).at(0))
      .find((record) => record !== undefined);
  }

  /** Every match. If there is none, `otherwise` stands in for one. */
  all(key: Values, otherwise?: R): R[] {
    return this.distinct(
      keysIn(key).flatMap((each) => this.matches(each)),
      otherwise,
    );
  }

  /** As `all`, for the records whose key starts with the text of this one. */
  startingWith(key: Values, otherwise?: R): R[] {
    if (!this.byText) {
      const places = this.mapped(writtenText, (_, place) => place);
      this.byText = { places, sorted: [...places.keys()].sort() };
    }
    const { places, sorted } = this.byText;
    const found = keysIn(key).flatMap((each) => {
      const start = writtenText(each);
      const texts = sorted.slice(firstFrom(sorted, start), firstFrom(sorted, `${start}\uffff`));
      return texts.flatMap((text) => places.get(text) ?? []).sort((a, b) => a - b);
    });
    return this.distinct(
      found.map((place) => this.records[place]),
      otherwise,
    );
  }

  private distinct(found: readonly R[], otherwise?: R): R[] {
    return found.length || otherwise === undefined ? [...new Set(found)] : [otherwise];
  }

  private matches(key: Value): readonly R[] {
    return (this.byValue ??= this.mapped(keyText, (record) => record)).get(keyText(key)) ?? [];
  }

  private mapped<T>(spell: (key: Value) => string, entry: (record: R, place: number) => T): Map<string, T[]> {
    const map = new Map<string, T[]>();
    for (const [place, record] of this.records.entries()) {
      for (const text of keysIn(this.keyOf(record)).map(spell)) {
        const entries = map.get(text) ?? [];
        map.set(text, entries);
        entries.push(entry(record, place));
      }
    }
    return map;
  }
}
