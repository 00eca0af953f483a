import {
  advice,
  type DataFile,
  type Diagnostic,
  error,
  FanfoldError,
  type Field,
  type FieldSpec,
  type FileSpec,
  named,
  nearest,
} from '../../core/index.ts';

/** What the notebook declares about each of a file's columns, by the column's name. */
export function declaredFields(names: readonly string[], spec: FileSpec): Map<string, FieldSpec> {
  const declared = new Map<string, FieldSpec>();
  const diagnostics: Diagnostic[] = [];
  spec.fields?.forEach((field, i) => {
    const found = named(field.name, names, String);
    const path = ['fields', i, 'name'];
    if (found.length === 1 && !declared.has(found[0])) declared.set(found[0], field);
    else if (found.length === 1) diagnostics.push(error('duplicate-name', `${found[0]} is declared twice.`, { path }));
    else if (found.length)
      diagnostics.push(
        error('ambiguous-field', `${field.name} could be several fields.${advice(undefined, found)}`, { path }),
      );
    else {
      const fix = nearest(field.name, names);
      diagnostics.push(
        error('unknown-field', `The file has no field ${field.name}.${advice(fix, names)}`, { path, fix }),
      );
    }
  });
  if (diagnostics.length) throw new FanfoldError(diagnostics);
  return declared;
}

/** A field's dictionary entry: what was found in the data, with what the notebook says of it. */
export function describedField(name: string, found: Omit<Field, 'name'>, declared?: FieldSpec): Field {
  const {
    key = found.key,
    heading = found.heading,
    mask = found.mask,
    description = found.description,
  } = declared ?? {};
  return { ...found, name, key, heading, mask, description };
}

/** A file whose formats are its own, with the headings, masks and descriptions of the notebook's `fields`. */
export function withDeclared<File extends DataFile>(file: File, spec: FileSpec): File {
  const declared = declaredFields(file.names, spec);
  const read: DataFile['read'] = async (...request) => {
    const records = await file.read(...request);
    const fields = records.fields.map((field) => describedField(field.name, field, declared.get(field.name)));
    return { ...records, fields };
  };
  return { ...file, read };
}

/** Gives blank and repeated column names ones of their own, and says what it changed. */
export function distinctNames(written: readonly string[]): { names: string[]; changes: string[] } {
  const trimmed = written.map((name) => name.replace(/\s+/g, ' ').trim());
  const [given, taken] = [new Set(trimmed), new Set<string>()];
  const changes: string[] = [];
  const repeats = new Map<string, number>();
  const names = trimmed.map((name, i) => {
    const stem = name || `FIELD${i + 1}`;
    let free = stem;
    for (let n = repeats.get(stem) ?? 2; taken.has(free) || (free !== name && given.has(free)); repeats.set(stem, ++n))
      free = `${stem}_${n}`;
    if (free !== name)
      changes.push(`column ${i + 1} ${name ? `repeats the name ${name}` : 'has no name'} and is called ${free}`);
    taken.add(free);
    return free;
  });
  return { names, changes };
}
