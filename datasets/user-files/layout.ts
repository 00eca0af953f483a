import { fault, formatName, nameKey, parseFormat, quoted, type StoredField } from '../../core/index.ts';
import { MAX_LEAVES } from '../fields/nesting.ts';
import { type DescribedField } from './user-files.ts';

export function describedFields(layout: readonly StoredField[]): DescribedField[] {
  return layout.map(({ name, format, key, unique, required, heading, mask, description }) => ({
    name,
    format: formatName(format),
    ...Object.fromEntries(
      Object.entries({ key, unique, required, heading, mask, description }).filter(([, value]) => value),
    ),
  }));
}

export function storedFields(fields: readonly DescribedField[]): StoredField[] {
  return fields.map((field) => {
    const format = parseFormat(field.format);
    if (!format) throw fault('bad-layout', `${field.name} has ${quoted(field.format)}, which is not a format.`);
    return { ...field, format };
  });
}

export function checkLayout(layout: readonly StoredField[]): void {
  if (!layout.length) throw fault('bad-layout', 'A user file needs at least one field.');
  if (layout.length > MAX_LEAVES) throw fault('bad-layout', `A user file can have ${MAX_LEAVES} fields at most.`);
  const seen = new Set<string>();
  for (const { name } of storedFields(describedFields(layout))) {
    if (!name.trim()) throw fault('bad-layout', 'Every field of a user file needs a name.');
    if (seen.has(name)) throw fault('bad-layout', `There are two fields named ${name}.`);
    seen.add(name);
  }
}

/** A unique field that is a key, or else any unique one. */
export function identifying(layout: readonly Pick<StoredField, 'name' | 'key' | 'unique'>[]): string[] | undefined {
  const field = layout.find(({ key, unique }) => key && unique) ?? layout.find(({ unique }) => unique);
  return field && [field.name];
}

export function sameNames(one: readonly { name: string }[], other: readonly { name: string }[]): boolean {
  const keys = (fields: typeof one): string => JSON.stringify(fields.map(({ name }) => nameKey(name)).sort());
  return keys(one) === keys(other);
}
