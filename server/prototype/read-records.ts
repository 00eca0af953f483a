import * as core from '../../core/index.ts';
import { type CatalogSources, createCatalog } from '../../datasets/index.ts';
import { noteWarnings, position } from './complaints.ts';
import { type DataFile } from './data-file.ts';
import { type Field } from './field.ts';

/** Whether the code that was written for a field suits its data. Digits and decimals may differ. */
function suits({ format, options }: Field, found: core.Field): boolean {
  if (found.origin === 'unknown') return true;
  const kinds = [format, found.format].map((each) => (core.isNumeric(each) ? 'number' : core.kindOf(each)));
  return kinds[0] === kinds[1] && (options.dimensions ?? 0) === (found.dimensions ?? 0);
}

/** The keys are checked as those of a notebook are. */
function documentOf({ name, source }: DataFile): core.NotebookDocument {
  if (!source) throw new TypeError(`Expected ${name} to have a source to read.`);
  const { notebook, diagnostics } = core.parseNotebook(JSON.stringify({ fanfold: 1, files: { [name]: source } }), name);
  if (notebook) return notebook.document;
  throw new core.FanfoldError(diagnostics.map(({ code, message }) => core.error(code, `In ${name}: ${message}`)));
}

function declaring(spec: core.FileSpec, fields: readonly Field[]): core.FileSpec {
  const declared = [...(spec.fields ?? [])];
  for (const { name, format } of fields) {
    const entry = core.named(name, declared, (each) => each.name).at(0);
    const roomy = core.storableFormat({ format, origin: 'inferred' });
    if (entry) declared[declared.indexOf(entry)] = { ...entry, format: roomy };
    else declared.push({ name, format: roomy });
  }
  return { ...spec, fields: declared };
}

function columnName(file: DataFile, data: core.DataFile, { name }: Field): string {
  const found = core.named(name, data.names, String).at(0);
  if (found !== undefined) return found;
  const hint = core.advice(core.nearest(name, data.names), data.names);
  throw core.fault('unknown-field', `${file.name} has no field ${name}.${hint}`);
}

async function readColumns(file: DataFile, sources: CatalogSources, query?: core.Query): Promise<core.Records> {
  const [document, fields] = [documentOf(file), Object.values(file.fields) as Field[]];
  const catalog = createCatalog(document, sources);
  const read = async (spec: core.FileSpec): Promise<core.Records> => {
    const whole = await catalog.open(file.name, spec);
    if (query && !whole.query) throw core.fault('not-a-database', `SQL needs a database, and ${file.name} is none.`);
    if (!query && whole.unchosen) throw new core.FanfoldError(whole.unchosen);
    const data = (query && (await whole.query?.(query))) ?? core.withDescriptors(whole, spec, catalog.exits, file.name);
    return data.read(fields.map((each) => columnName(file, data, each)));
  };
  const misfits = (records: core.Records): Field[] => fields.filter((each, i) => !suits(each, records.fields[i]));
  const spec = document.files[file.name];
  let records = await read(spec);
  // A code that happens to be all digits this time must still be text.
  if (misfits(records).length) records = await read(declaring(spec, misfits(records)));
  const misfit = misfits(records).at(0);
  if (!misfit) return records;
  const shape = (format: core.Format, dimensions = 0): string => core.formatName(format) + '[]'.repeat(dimensions);
  const found = records.fields[fields.indexOf(misfit)];
  throw core.fault(
    'type-mismatch',
    `${misfit.name} of ${file.name} is ${shape(found.format, found.dimensions)}, but the program was written for ${shape(misfit.format, misfit.options.dimensions)}.`,
  );
}

function columnReader(field: Field, found: core.Field, column: core.Column): (index: number) => unknown {
  if (found.origin === 'unknown') return () => (field.options.dimensions ? [] : field.empty);
  field.format = found.format;
  field.origin = found.origin;
  const { vector, offsets = [] } = core.gatherValues(column, found.format);
  return (index) => core.nestedAt(offsets, index, (at) => field.holding(core.valueAt(vector, at, found.format)));
}

/** A file's records. Each is made only when a loop comes to it. */
export async function readRecords<R extends object>(
  file: DataFile<R>,
  sources: CatalogSources,
  { query, limit = Infinity }: { query?: core.Query; limit?: number },
): Promise<Iterable<R>> {
  const { table, fields, warnings } = await readColumns(file, sources, query);
  noteWarnings(warnings);
  const readers = Object.entries<Field>(file.fields).map(
    ([key, field], i) => [key, columnReader(field, fields[i], core.columnAt(table, i))] as const,
  );
  return {
    *[Symbol.iterator]() {
      try {
        for (let index = 0; index < Math.min(table.numRows, limit); index++) {
          const record: Record<string, unknown> = {};
          for (const [key, read] of readers) record[key] = read(index);
          position.file = file.name;
          position.number = index + 1;
          yield record as R;
        }
      } finally {
        position.file = undefined;
      }
    },
  };
}
