import {
  type Entry,
  type Format,
  hasQuery,
  type Mention,
  named,
  parseFormat,
  queryName,
  reference,
  Scope,
  SYSTEM_VARIABLES,
  typedName,
} from '../../core/index.ts';
import { type FieldDescription, type FileDescription } from '../../datasets/index.ts';
import { type Draft, type DraftRow, type DraftTransaction, isTrue } from './draft.ts';

/** A field that a transaction can use, with all that the page shows of it. */
export interface KnownField {
  readonly entry: Entry;
  readonly name: string;
  /** The shortest way to name it in the worksheet, and in an editor. */
  readonly written: string;
  readonly typed: string;
  readonly format?: Format;
  readonly reference: string;
  /** The worksheet's DB column: the file (1, 2 or L) with its marks; or U, # or V. */
  readonly db: string;
  readonly origin: string;
  readonly file?: string;
  readonly description?: FieldDescription;
  /** The row that defines a user field. */
  readonly row?: DraftRow;
}

/** K for a key, a star for each dimension, and the level of a group's member after a dot. */
export function marksOf({ key, dimensions = 0, groups = [] }: FieldDescription): string {
  return (key ? 'K' : '') + '*'.repeat(dimensions) + (groups.length ? `·${groups.length + 1}` : '');
}

export function groupsText({ groups = [] }: FieldDescription): string {
  return groups.map(({ name, periodic }) => (periodic ? `${name} (repeats)` : name)).join(' › ');
}

/** What the dictionary says of a field, in a line. */
export function entryText(field: FieldDescription): string {
  const group = groupsText(field);
  return [field.description, field.key && 'key', field.dimensions && 'repeats', group && `in ${group}`]
    .filter(Boolean)
    .join(' · ');
}

/** The fields of a transaction, from its draft and what is known of its files so far. */
export class Fields {
  readonly all: readonly KnownField[];
  readonly system: readonly KnownField[];
  /** The transaction's files in order, by their names under `files`. */
  readonly files: readonly string[];
  /** Where the records of each come from: the file itself, or the result of `sql`. */
  readonly sources: readonly string[];
  private readonly scope: Scope;

  constructor(draft: Draft, transaction: DraftTransaction, describe: (file: string) => FileDescription | undefined) {
    const { joins, rows } = transaction;
    const spelled = (file = ''): string => named(file, draft.files, ({ name }) => name).at(0)?.name ?? file;
    this.files = [transaction, ...joins].map(({ keys }) => spelled(keys.file));
    this.sources = hasQuery(transaction.keys) ? this.files.with(0, queryName(transaction.name)) : this.files;
    const users = rows.filter(({ keys }) => keys.define !== undefined);
    const scope = (this.scope = new Scope(
      this.files.map((name, i) => ({
        name,
        names: describe(this.sources[i])?.fields.map((field) => field.name) ?? [],
      })),
      users.map(({ field }) => field),
    ));
    joins.forEach(({ keys }, i) => {
      const [from, to] = [
        this.entry({ name: keys.from ?? '', among: ({ file = 0 }) => file <= i }),
        this.entry({ name: keys.to ?? '', among: ({ file }) => file === i + 1 }),
      ];
      if (from && to) scope.join(from, to);
    });

    const descriptions = this.sources.flatMap((name) => describe(name)?.fields ?? []);
    this.all = scope.entries.map((entry, i): KnownField => {
      const plain = this.entry({ name: entry.name }) === entry;
      const names = {
        entry,
        name: entry.name,
        reference: reference(i),
        written: plain ? entry.name : scope.qualified(entry),
        typed: plain ? typedName(entry.name) : scope.qualified(entry, typedName),
      };
      if (entry.file === undefined) {
        const row = users[i - descriptions.length];
        const [db, origin] = isTrue(row.keys.input)
          ? ['#', 'Input field']
          : ['U', row.keys.of ? `Subfield of ${row.keys.of}` : 'User field'];
        return { ...names, row, db, origin, format: parseFormat(row.keys.define ?? '') };
      }
      const [file, description] = [this.sources[entry.file], descriptions[i]];
      const role =
        entry.file === 0 ? ['1', 'primary'] : joins[entry.file - 1].step === 'link' ? ['2', 'linked'] : ['L', 'lookup'];
      return {
        ...names,
        file,
        description,
        format: parseFormat(description.format),
        db: role[0] + marksOf(description),
        origin: `${file}, the ${role[1]} file`,
      };
    });
    this.system = Object.entries(SYSTEM_VARIABLES).map(([name, { format }]) => {
      return {
        entry: { name, system: true },
        name,
        written: name,
        typed: name,
        format,
        reference: '',
        db: 'V',
        origin: 'System variable',
      };
    });
  }

  private entry(mention: Mention): Entry | undefined {
    const found = this.scope.resolve(mention);
    return 'severity' in found ? undefined : found;
  }

  find(mention: string | Mention): KnownField | undefined {
    const entry = this.entry(typeof mention === 'string' ? { name: mention } : mention);
    return entry?.system
      ? this.system.find(({ name }) => name === entry.name)
      : this.all.find((field) => field.entry === entry);
  }

  /** Without the second ends of links and lookups, which only repeat the first. */
  get distinct(): KnownField[] {
    return this.all.filter(({ entry }) => this.scope.firstEnd(entry) === entry);
  }
}
