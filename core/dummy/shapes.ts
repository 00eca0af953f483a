// The fields of a transaction's files, as far as the data, the notebook's declarations and its use of them tell.
import { type DataFile, type Field } from '../columns/catalog.ts';
import { descriptorParents } from '../descriptors/definitions.ts';
import { type FileSpec } from '../document/file-schema.ts';
import { type TransactionSpec } from '../document/schema.ts';
import { mentionsOf } from '../drift/uses.ts';
import { named } from '../language/names.ts';
import { Scope } from '../planning/scope.ts';
import { joinSpecs } from '../planning/sources.ts';
import { formatGuesser } from './guess-format.ts';

export interface Source {
  readonly name: string;
  readonly spec: FileSpec;
  /** Missing if it has no data. */
  readonly file?: Pick<DataFile, 'groups' | 'derived'> & { readonly fields: readonly Field[] };
}

export interface Shape extends Pick<DataFile, 'groups' | 'derived'> {
  readonly name: string;
  readonly fields: Field[];
}

export function scopeOf(shapes: readonly Shape[], { worksheet = [] }: TransactionSpec): Scope {
  return new Scope(
    shapes.map(({ name, fields, groups }) => ({ name, groups, names: fields.map((field) => field.name) })),
    worksheet.flatMap((row) => (row.define ? [row.field] : [])),
  );
}

function formless(name: string): Field {
  return { name, format: { type: 'A' }, origin: 'unknown' };
}

function knownFields({ spec, file }: Source): Field[] {
  const [declared, remembered] = [spec.fields ?? [], Object.entries(spec.remembered ?? {})];
  const fields = [...(file?.fields ?? [])];
  const listed = [...declared, ...remembered.map(([name]) => ({ name })), ...descriptorParents(spec)];
  for (const { name } of file ? [] : listed)
    if (!named(name, fields, (field) => field.name).length) fields.push(formless(name));
  return fields.map((field) => {
    if (field.origin !== 'unknown') return field;
    const { format, heading, mask } = named(field.name, declared, ({ name }) => name).at(0) ?? {};
    const memory = named(field.name, remembered, ([name]) => name).at(0)?.[1];
    const known = format ?? memory?.format;
    const told = known && ({ format: known, origin: format ? 'declared' : 'inferred' } as const);
    return { heading, mask, ...field, ...told, dimensions: memory?.dimensions || field.dimensions };
  });
}

/** Gives each name that means nothing to a file without data: the one that it names, or the first. */
function addMentioned(shapes: readonly Shape[], sources: readonly Source[], spec: TransactionSpec): void {
  const lacking = shapes.filter((_, file) => !sources[file].file);
  const descriptors = sources.flatMap((source) => descriptorParents(source.spec).map(({ descriptor }) => descriptor));
  for (const mention of lacking.length ? mentionsOf(spec, ['transactions', 0]).mentions : []) {
    const found = scopeOf(shapes, spec).resolve(mention);
    if (!('severity' in found) || found.code !== 'unknown-field' || mention.name.startsWith('*')) continue;
    const [, before, after] = (!mention.inEditor && /^([^.]+)\.(.+)$/.exec(mention.name)) || [];
    const owner = named(mention.file ?? before ?? '', shapes, (shape) => shape.name).at(0);
    const [, name, subscripts] = /^(.*?)(\([\d\s:,*]+\))?$/s.exec(owner && !mention.file ? after : mention.name) ?? [];
    if (named(name, descriptors, String).length) continue;
    const shape = lacking.find(
      (each) => (owner ?? each) === each && (mention.among?.({ name, file: shapes.indexOf(each) }) ?? true),
    );
    shape?.fields.push({ ...formless(name), dimensions: subscripts ? subscripts.split(',').length : undefined });
  }
}

/** `sources` are in the order they are joined. */
export function shapesOf(sources: readonly Source[], spec: TransactionSpec): Shape[] {
  const shapes = sources.map((source) => ({ ...source.file, name: source.name, fields: knownFields(source) }));
  addMentioned(shapes, sources, spec);
  const [guess, scope] = [formatGuesser(spec), scopeOf(shapes, spec)];
  const settle = (file: number, name: string, format = guess(name)): void => {
    const { fields } = shapes[file];
    const at = fields.findIndex((field) => field.name === name && field.origin === 'unknown');
    if (at >= 0) fields[at] = { ...fields[at], format, origin: 'inferred' };
  };
  // The two ends of a link must be of one kind.
  joinSpecs(spec, []).forEach(({ from, to }, i) => {
    const ends = [
      scope.resolve({ name: from, among: ({ file = 0 }) => file <= i }),
      scope.resolve({ name: to, among: ({ file }) => file === i + 1 }),
    ].flatMap((end) => ('severity' in end ? [] : end));
    const fields = ends.flatMap(({ file = -1, name }) => shapes[file]?.fields.find((each) => each.name === name) ?? []);
    const format = fields.find(({ origin }) => origin !== 'unknown')?.format ?? guess(ends.at(0)?.name ?? from);
    for (const { file, name } of ends) if (file !== undefined) settle(file, name, format);
  });
  shapes.forEach(({ fields }, file) => fields.forEach(({ name }) => settle(file, name)));
  return shapes;
}
