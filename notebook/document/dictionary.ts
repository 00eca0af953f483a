import { named } from '../../core/index.ts';
import { type DraftFile, type Keys } from './draft.ts';
import { type Edit, set } from './edits.ts';

export type DictionaryKey = 'format' | 'key' | 'heading' | 'mask' | 'description';

function placeOf(file: DraftFile, names: readonly string[], name: string): number {
  return file.fields.findIndex((field) => named(field.name ?? '', names, String).at(0) === name);
}

/** What the notebook declares of one of a file's fields, which are `names`. */
export function declarationOf(file: DraftFile, names: readonly string[], name: string): Keys {
  return file.fields[placeOf(file, names, name)] ?? {};
}

/** Declares one thing of a field or, with no value, leaves it to the data again. */
export function declare(
  file: DraftFile,
  names: readonly string[],
  name: string,
  key: DictionaryKey,
  value?: string,
): Edit[] {
  const path = [...file.path, 'fields'];
  // Without a header, the list names the columns in order, so it can have no gap.
  if (file.keys.header === 'false') {
    const at = names.indexOf(name);
    return [
      ...names.slice(0, at + 1).map((each, i) => set([...path, i, 'name'], each)),
      set([...path, at, key], value),
    ];
  }
  const at = placeOf(file, names, name);
  if (at < 0) return value ? [set([...path, file.fields.length], { name, [key]: value })] : [];
  const bare =
    file.keys.work !== 'true' && Object.keys(file.fields[at]).every((each) => each === 'name' || each === key);
  return [!value && bare ? set([...path, at], undefined) : set([...path, at, key], value)];
}
