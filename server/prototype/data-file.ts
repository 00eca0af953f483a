import { type Field } from './field.ts';
import { type Value } from './value.ts';

/** One value of a field, however it repeats. */
export type Item<T> = T extends readonly (infer Inner)[] ? Item<Inner> : T extends Value ? T : never;

export type Fields<R> = { readonly [Key in keyof R]: Field<Item<R[Key]>> };

/** Where records come from, and how to read them: the keys of a notebook's file. */
export interface Source {
  /** From the program's `folder`. */
  readonly path?: string;
  readonly csv?: string;
  readonly connection?: string;
  readonly [key: string]: unknown;
}

/** Records of the type `R`, with the field that each member of that type stands for. */
export class DataFile<R extends object = object> {
  readonly name: string;
  readonly fields: Fields<R>;
  /** @internal */
  readonly source?: Source;

  /** @internal */
  constructor(name: string, fields: Fields<R>, source?: Source) {
    this.name = name;
    this.fields = fields;
    this.source = source;
  }

  /** A record with every field empty, for a lookup that finds none. */
  get blank(): R {
    const fields = Object.entries<Field>(this.fields);
    return Object.fromEntries(fields.map(([key, each]) => [key, each.options.dimensions ? [] : each.empty])) as R;
  }
}

/** Without a source, it only describes records that the program makes itself. */
export function dataFile<R extends object>(name: string, fields: Fields<R>, source?: Source): DataFile<R> {
  return new DataFile(name, fields, source);
}
