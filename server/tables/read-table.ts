// A table's records in the formats that it stores, with the marks that tell later whether they have changed.
import {
  arrowTable,
  columnAt,
  decimalsOf,
  fault,
  type Field,
  type FileSpec,
  gather,
  kindOf,
  mapDistinct,
  type Marks,
  named,
  type Narrowing,
  readValue,
  type Records,
  type Rows,
  store,
  type StoredField,
  type Value,
  valueAt,
  valueText,
} from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { pathsWithin } from '../files/read-file.ts';
import { ID, STAMP, type WritableTable } from './writable-table.ts';

/** No record, but enough of the others to infer each format by. */
const NO_RECORD: Narrowing = { filter: { op: 'unknown' }, limit: 0 };

export interface TableReader {
  readonly names: readonly string[];
  /** One for each column, though those that repeat are in no layout. */
  readonly fields: readonly StoredField[];
  readonly layout: readonly StoredField[];
  /** The first call's `narrowing` settles which records it has. */
  read(names: readonly string[], narrowing?: Narrowing): Promise<Records>;
  marks(rows: Rows): Promise<Marks>;
}

function storedField({ rules, table }: WritableTable, field: Field, i: number, spec: FileSpec): StoredField {
  const [{ name, heading, mask, description, dimensions }, { unique, required, generated }] = [field, rules[i]];
  const isDeclared = spec.fields?.some((each) => each.format && named(each.name, [name], String).length);
  const format = isDeclared
    ? field.format
    : rules[i].storedFormat(field.origin === 'unknown' ? undefined : field.format);
  const isFixed = generated || dimensions || !rules[i].takes(format);
  const fixedIn = isFixed ? (['add', 'update'] as const) : table.columns[i].key ? (['update'] as const) : undefined;
  return { name, format, key: field.key, unique, required: required && !isFixed, fixedIn, heading, mask, description };
}

function inStoredFormats(records: Records, stored: readonly StoredField[]): Records {
  const columns = stored.map(({ name, format }, i) => {
    const [column, { format: from, dimensions }] = [columnAt(records.table, i), records.fields[i]];
    if (dimensions || (kindOf(from) === kindOf(format) && decimalsOf(from) === decimalsOf(format))) return column;
    const convert = (value: Value): Value => {
      const reading = readValue(valueText(value, from), format);
      if ('value' in reading) return reading.value;
      throw fault('database-busy', `${name} got other kinds of values while the table was read. Try again.`);
    };
    return store(mapDistinct(gather(column), from, format, convert), format);
  });
  const fields = stored.map(({ format }, i): Field => {
    const field = records.fields[i];
    return field.dimensions ? field : { ...field, format, origin: 'declared' };
  });
  const names = stored.map(({ name }) => name);
  return { ...records, fields, table: arrowTable(names, columns, records.table.numRows) };
}

/** `spec` is the shared file's entry, with its dictionary. */
export async function readTable(writable: WritableTable, name: string, spec: FileSpec): Promise<TableReader> {
  const entry = { ...spec, connection: name, path: undefined, table: undefined };
  const databases = { connect: () => Promise.resolve(writable.marked), seconds: () => Infinity };
  const document = { fanfold: 1 as const, files: {}, transactions: [] };
  const file = await createCatalog(document, { readPath: pathsWithin(undefined), databases }).open(name, entry);
  const names = file.names.filter((each) => each !== ID && each !== STAMP);
  const shapes = await file.read(file.names, undefined, NO_RECORD);
  const fields = names.map((_, i) => storedField(writable, shapes.fields[i], i, spec));
  // A database that cannot leave records out has given them all.
  let fetched = shapes.numbers ? undefined : Promise.resolve(shapes);
  const fetch = (narrowing?: Narrowing): Promise<Records> => (fetched ??= file.read(file.names, undefined, narrowing));
  let converted: Records | undefined;
  return {
    names,
    fields,
    layout: fields.filter((_, i) => !shapes.fields[i].dimensions),
    async read(wanted, narrowing) {
      const all = (converted ??= inStoredFormats(await fetch(narrowing), fields));
      const places = wanted.map((each) => names.indexOf(each));
      const columns = places.map((i) => columnAt(all.table, i));
      const isAboutOthers = (warning: Records['warnings'][0]): boolean =>
        all.fields.some((field, i) => !places.includes(i) && field.warnings?.includes(warning));
      return {
        table: arrowTable(wanted, columns, all.table.numRows),
        fields: places.map((i) => all.fields[i]),
        warnings: all.warnings.filter((each) => !isAboutOthers(each)),
        numbers: all.numbers,
      };
    },
    async marks(rows) {
      const { table, fields: all } = await fetch();
      const [ids, stamps] = [names.length, names.length + 1].map((i) => {
        const vector = gather(columnAt(table, i), rows);
        return Array.from(rows, (_, at) => valueText(valueAt(vector, at, all[i].format), all[i].format));
      });
      return { ids, stamps };
    },
  };
}
