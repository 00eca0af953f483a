import { type DataFile, type FieldSpec, type FileSpec, nameKey, warning } from '../../../core/index.ts';
import { declaredFields } from '../../fields/declared.ts';
import { fileGroups } from '../../fields/nesting.ts';
import { type Layout, leavesOf } from '../layout.ts';

/** Opens a file of another format with a DDM's formats, headings and masks, and without a header with its names. */
export async function withDictionary(
  { root, derived: all = [], warnings: ofLayout }: Layout,
  spec: FileSpec,
  open: (spec: FileSpec) => Promise<DataFile>,
): Promise<DataFile> {
  const leaves = leavesOf(root);
  const entries = leaves.map(({ item }): FieldSpec => ({
    name: item.name,
    format: item.format,
    ...item.entry,
  }));
  const plain = { ...spec, ddm: undefined, work: false };
  const headless = spec.header === false;
  const names = headless ? entries.map(({ name }) => name) : (await open(plain)).names;
  const declared = declaredFields(names, spec);
  const byKey = new Map(entries.map((entry) => [nameKey(entry.name), entry]));
  const known = new Map(names.map((name, i) => [name, headless ? entries[i] : byKey.get(nameKey(name))]));
  // The notebook's own fields keep their places, which diagnostics point to.
  const listed = headless ? names : [...new Set([...declared.keys(), ...names.filter((name) => known.get(name))])];
  const file = await open({
    ...plain,
    fields: listed.map((name) => ({ ...known.get(name), ...declared.get(name), name })),
  });
  const warnings = [...ofLayout];
  if (![...known.values()].some(Boolean)) {
    const message = "None of the file's fields is in the DDM. If its first line is a record, set header to false.";
    warnings.push(warning('ddm-unused', message, { path: ['ddm'] }));
  }
  const read: DataFile['read'] = async (...wanted) => {
    const records = await file.read(...wanted);
    return { ...records, warnings: [...warnings, ...records.warnings] };
  };
  // Columns of a flat file do not repeat, whatever the DDM says of their group.
  const around = new Map(
    leaves.map(({ item, groups }) => [nameKey(item.name), groups.map(({ name }) => ({ name, periodic: false }))]),
  );
  const groups = file.groups ?? fileGroups(file.names.map((name) => ({ name, groups: around.get(nameKey(name)) })));
  const spelled = new Map(file.names.map((name) => [nameKey(name), name]));
  const derived = all
    .filter(({ parts }) => parts.length && parts.every(({ field }) => spelled.has(nameKey(field))))
    .map((each) => ({
      ...each,
      parts: each.parts.map((part) => ({ ...part, field: spelled.get(nameKey(part.field)) ?? '' })),
    }));
  return { ...file, groups, derived, read };
}
