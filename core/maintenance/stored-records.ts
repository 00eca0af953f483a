// Reads a changeable file's records outside the plan: to find those that an order names, and to show them.
import { columnAt, gather } from '../columns/store.ts';
import { type Rows, sequence, valueAt, type Vector } from '../columns/vector.ts';
import { grouped, quoted } from '../diagnostics/wording.ts';
import { isNumeric } from '../values/format.ts';
import { valueText } from '../values/value.ts';
import { type ChangeableFile, type StoredField } from './changeable.ts';
import { type Texts } from './shapes.ts';

const MARKS_AT_ONCE = 16_384;

/** Each way to tell one record from all others. */
export function uniqueKeys({ layout, identifiedBy = [] }: ChangeableFile): StoredField[][] {
  const primary = identifiedBy.flatMap((name) => layout.filter((field) => field.name === name));
  const others = layout.filter((field) => field.unique && (primary.length !== 1 || primary[0] !== field));
  return [...(primary.length ? [primary] : []), ...others.map((field) => [field])];
}

export async function storedVectors(
  file: ChangeableFile,
  fields: readonly StoredField[],
  rows?: Rows,
): Promise<Vector[]> {
  const { table } = await file.read(fields.map(({ name }) => name));
  return fields.map((_, i) => gather(columnAt(table, i), rows));
}

export async function storedTexts(file: ChangeableFile, fields: readonly StoredField[], rows: Rows): Promise<Texts[]> {
  const vectors = await storedVectors(file, fields, rows);
  return Array.from(rows, (_, i) =>
    Object.fromEntries(fields.map(({ name, format }, n) => [name, valueText(valueAt(vectors[n], i, format), format)])),
  );
}

export function keyWords(key: readonly StoredField[], texts: readonly string[]): string {
  return key.map(({ name, format }, i) => `${name} ${isNumeric(format) ? texts[i] : quoted(texts[i])}`).join(', ');
}

/** Such as `CODE "A1"`, or `record 12` where there is no key. */
export async function recordNames(file: ChangeableFile, rows: Rows, numbers?: Int32Array): Promise<string[]> {
  const key = uniqueKeys(file).at(0) ?? [];
  const records = key.length && rows.length ? await storedTexts(file, key, rows) : [];
  return Array.from(rows, (row, i) => {
    const texts = key.map(({ name }) => records[i][name]);
    return texts.some(Boolean) ? keyWords(key, texts) : `record ${grouped(numbers?.[row] ?? row + 1)}`;
  });
}

/** Looks among the `likely` rows first, and no further than it must. */
export async function rowsWithIds(
  file: ChangeableFile,
  ids: ReadonlySet<string>,
  likely: Rows,
  length: number,
): Promise<Map<string, number>> {
  const found = new Map<string, number>();
  const search = async (rows: Rows): Promise<void> => {
    for (let from = 0; from < rows.length && found.size < ids.size; from += MARKS_AT_ONCE) {
      const some = rows.subarray(from, from + MARKS_AT_ONCE);
      (await file.marks(some)).ids.forEach((id, i) => ids.has(id) && found.set(id, some[i]));
    }
  };
  await search(likely);
  if (found.size < ids.size) await search(sequence(length));
  return found;
}

/** The row of each wanted key, which is the texts of its fields as JSON. */
export async function rowsWithKeys(
  file: ChangeableFile,
  key: readonly StoredField[],
  wanted: ReadonlySet<string>,
): Promise<Map<string, number>> {
  const vectors = await storedVectors(file, key);
  const textAt = (n: number, row: number): string => {
    const [vector, { format }] = [vectors[n], key[n]];
    return vector.kind === 'text'
      ? vector.dictionary.texts[vector.values[row]]
      : valueText(valueAt(vector, row, format), format);
  };
  const firsts = new Set(Array.from(wanted, (each) => (JSON.parse(each) as string[])[0]));
  const found = new Map<string, number>();
  for (let row = 0; row < vectors[0].values.length && found.size < wanted.size; row++) {
    if (!firsts.has(textAt(0, row))) continue;
    const own = JSON.stringify(key.map((_, n) => textAt(n, row)));
    if (wanted.has(own)) found.set(own, row);
  }
  return found;
}
