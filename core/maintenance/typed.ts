import { advice, nearest, quoted } from '../diagnostics/wording.ts';
import { named } from '../language/names.ts';
import { type DateOrder } from '../values/calendar.ts';
import { type Format } from '../values/format.ts';
import { readValue, type Value } from '../values/value.ts';
import { type StoredField } from './changeable.ts';
import { type FormSlot, type PlannedMaintenance } from './plan.ts';
import { type Problems } from './problems.ts';
import { type TypedRecord } from './shapes.ts';
import { uniqueKeys } from './stored-records.ts';

/** A field's value in each of an order's records; undefined where it has none, or a bad one. */
export type TypedColumn = (Value | undefined)[];

export interface Typed {
  readonly form: ReadonlyMap<FormSlot, TypedColumn>;
  /** By their names: the stored fields that can find a record, whether or not the form has them. */
  readonly keys: ReadonlyMap<string, TypedColumn>;
}

interface Target {
  readonly name: string;
  readonly format: Format;
  readonly columns: readonly TypedColumn[];
}

function typedValue(text: string, format: Format, dates?: DateOrder): { value: Value } | { problem: string } {
  if (/[\0\p{Surrogate}]/u.test(text)) return { problem: 'has a character that cannot be stored' };
  const reading = readValue(text, format, dates);
  return 'cut' in reading && reading.cut
    ? { problem: 'is finer than the tenth of a second that a time holds' }
    : reading;
}

/** Reads what was typed, a field at a time. Nothing is cut or rounded. */
export function readTyped(
  { form, file, change, stored }: PlannedMaintenance,
  records: readonly TypedRecord[],
  dates: DateOrder | undefined,
  problems: Problems,
): Typed {
  const typed = { form: new Map<FormSlot, TypedColumn>(), keys: new Map<string, TypedColumn>() };
  const keys = change === 'add' ? [] : uniqueKeys(file).flat();
  const column = <K>(columns: Map<K, TypedColumn>, key: K): TypedColumn => {
    if (!columns.has(key)) columns.set(key, new Array<undefined>(records.length).fill(undefined));
    return columns.get(key) as TypedColumn;
  };
  const targetOf = (name: string, at: number): Target | undefined => {
    const own = named(name, form, ({ field }) => field.name).at(0);
    const ownName = stored.find(({ slot }) => slot === own?.slot)?.stored.name;
    const key: StoredField | undefined = own
      ? keys.find((each) => each.name === ownName)
      : named(name, keys, (each) => each.name).at(0);
    const columns = [...(own ? [column(typed.form, own)] : []), ...(key ? [column(typed.keys, key.name)] : [])];
    const found = own ? { name: own.field.name, format: own.slot.format } : key;
    if (found) return { name: found.name, format: found.format, columns };
    // It is said once, since a file of records has the same name in each.
    const names = form.map(({ field }) => field.name);
    const message = (): string => `The form has no field ${quoted(name)}.${advice(nearest(name, names), names)}`;
    problems.add({ at, field: name, code: 'unknown-field' }, message);
    return undefined;
  };

  const targets = new Map<string, Target | undefined>();
  records.forEach(({ values = {} }, at) => {
    for (const [name, text] of Object.entries(values)) {
      if (!targets.has(name)) targets.set(name, targetOf(name, at));
      const target = targets.get(name);
      if (!target) continue;
      const isSecond = target.columns[0][at] !== undefined;
      const reading = isSecond ? { problem: 'is its second value' } : typedValue(text, target.format, dates);
      if ('value' in reading) for (const each of target.columns) each[at] = reading.value;
      else
        problems.add(
          { at, field: target.name, code: 'bad-value' },
          () => `${target.name}: ${quoted(text)} ${reading.problem}.`,
        );
    }
  });
  return typed;
}
