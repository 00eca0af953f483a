import {
  type Entry,
  type Format,
  hasQuery,
  type Mention,
  named,
  parseFormat,
  queryName,
  readOccurrences,
  reference,
  Scope,
  SYSTEM_VARIABLES,
  typedName,
} from '../../core/index.ts';
import { type FieldDescription, type FileDescription } from '../../datasets/index.ts';
import { transactionNamed } from '../session/chain.ts';
import { type Draft, type DraftRow, type DraftTransaction, isTrue } from './draft.ts';
import { pickedBy, splitSubscript } from './subscripts.ts';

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
  /** 1 or 2 if it repeats. */
  readonly dimensions?: number;
  /** Where a worksheet row names some of its occurrences, such as `(2)`. */
  readonly subscript?: string;
  /** Only a group has members. */
  readonly members?: readonly KnownField[];
}

const DESCRIPTORS = {
  sub: ['S', 'subdescriptor'],
  super: ['S', 'superdescriptor'],
  phonetic: ['P', 'phonetic descriptor'],
  hyper: ['H', 'hyperdescriptor'],
} as const;

function levelMark(outerGroups: number): string {
  return outerGroups ? `·${outerGroups + 1}` : '';
}

function userField(row: DraftRow): Pick<KnownField, 'row' | 'db' | 'origin' | 'format' | 'dimensions'> {
  const { input, of, define = '', occurrences = '' } = row.keys;
  const [letter, origin] = isTrue(input) ? ['#', 'Input field'] : ['U', of ? `Subfield of ${of}` : 'User field'];
  const ranges = readOccurrences(occurrences);
  const dimensions = 'problem' in ranges ? 0 : ranges.length;
  return { row, db: letter + '*'.repeat(dimensions), origin, format: parseFormat(define), dimensions };
}

function groupsOf(
  scope: Scope,
  file: number,
  { groups = [] }: FileDescription,
  fields: readonly KnownField[],
): KnownField[] {
  const own = new Map(fields.flatMap((field) => (field.entry.file === file ? [[field.name, field] as const] : [])));
  return groups.flatMap(({ name, periodic, members: names }, i) => {
    const members = names.flatMap((member) => own.get(member) ?? []);
    if (!members.length) return [];
    const [entry, [first]] = [{ name, file }, members];
    const outer = groups.slice(0, i).filter((each) => each.members.includes(first.name)).length;
    return {
      entry,
      name,
      members,
      written: name,
      typed: name,
      reference: '',
      file: first.file,
      dimensions: Math.max(...members.map(({ dimensions = 0 }) => dimensions)),
      db: `${first.db[0]}G${periodic ? '*' : ''}${levelMark(outer)}`,
      origin: `${periodic ? 'A periodic group' : 'A group'} of ${first.origin}`,
    };
  });
}

/** K for a key or a descriptor's letter, a star for each dimension, and the level of a group's member after a dot. */
export function marksOf({ key, descriptor, dimensions = 0, groups = [] }: FieldDescription): string {
  return (descriptor ? DESCRIPTORS[descriptor][0] : key ? 'K' : '') + '*'.repeat(dimensions) + levelMark(groups.length);
}

/** A phonetic descriptor can be searched, but not printed, cut or used as a key. */
export function hasValues({ description }: KnownField): boolean {
  return description?.descriptor !== 'phonetic';
}

export function descriptorText({ descriptor, derivation }: FieldDescription): string | undefined {
  return descriptor && [DESCRIPTORS[descriptor][1], derivation].filter(Boolean).join(': ');
}

export function groupsText({ groups = [] }: FieldDescription): string {
  return groups.map(({ name, periodic }) => (periodic ? `${name} (repeats)` : name)).join(' › ');
}

/** What the dictionary says of a field, in a line. */
export function entryText(field: FieldDescription): string {
  const group = groupsText(field);
  return [
    field.description,
    descriptorText(field) ?? (field.key && 'key'),
    field.dimensions && 'repeats',
    group && `in ${group}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The fields of a transaction, from its draft and what is known of its files so far. */
export class Fields {
  readonly all: readonly KnownField[];
  readonly system: readonly KnownField[];
  readonly groups: readonly KnownField[];
  /** The transaction's files in order, by their names under `files`. */
  readonly files: readonly string[];
  /** Where the records of each come from: the file itself, or the result of `sql`. */
  readonly sources: readonly string[];
  private readonly scope: Scope;

  constructor(draft: Draft, transaction: DraftTransaction, describe: (file: string) => FileDescription | undefined) {
    const { joins, rows } = transaction;
    const spelled = (file = ''): string =>
      named(file, draft.files, ({ name }) => name).at(0)?.name ?? transactionNamed(draft, file)?.name ?? file;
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
      const isPartial =
        keys.positions !== undefined || isTrue(keys.prefix) || this.subscriptOf({ name: keys.from ?? '' });
      if (from && to && !isPartial) scope.join(from, to);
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
      if (entry.file === undefined) return { ...names, ...userField(users[i - descriptions.length]) };
      const [file, description] = [this.sources[entry.file], descriptions[i]];
      const role =
        entry.file === 0 ? ['1', 'primary'] : joins[entry.file - 1].step === 'link' ? ['2', 'linked'] : ['L', 'lookup'];
      return {
        ...names,
        file,
        description,
        format: parseFormat(description.format),
        dimensions: description.dimensions,
        db: role[0] + marksOf(description),
        origin: `${file}, the ${role[1]} file${transactionNamed(draft, file) ? ', which is a transaction' : ''}`,
      };
    });
    const groups = this.sources.flatMap((name, i) => {
      const description = describe(name);
      return description ? groupsOf(scope, i, description, this.all) : [];
    });
    this.groups = groups.map((group) =>
      named(group.name, groups, ({ name }) => name).length > 1 || scope.namesakes(group.name).length
        ? { ...group, written: scope.qualified(group.entry) }
        : group,
    );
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

  /** The subscript at the end of a name outside an editor, unless it is a part of the field's own name. */
  subscriptOf(mention: Mention): string {
    return this.scope.subscripts(mention) ? splitSubscript(mention.name)[1] : '';
  }

  /** A wrong subscript still leaves it clear which field is meant. */
  private entry(mention: Mention): Entry | undefined {
    const found = this.scope.resolve(
      this.subscriptOf(mention) ? { ...mention, name: splitSubscript(mention.name)[0] } : mention,
    );
    return 'severity' in found ? undefined : found;
  }

  /** The whole field, whichever of its occurrences are named. */
  find(mention: string | Mention): KnownField | undefined {
    const entry = this.entry(typeof mention === 'string' ? { name: mention } : mention);
    return entry?.system
      ? this.system.find(({ name }) => name === entry.name)
      : this.all.find((field) => field.entry === entry);
  }

  /** What a worksheet row may name: a field, some of its occurrences, or a group. */
  inRow(name: string): KnownField | undefined {
    const [field, subscript] = [this.find(name), this.subscriptOf({ name })];
    if (!field)
      return (
        named(name, this.groups, (group) => group.name).at(0) ??
        named(name, this.groups, (group) => this.scope.qualified(group.entry)).at(0)
      );
    const dimensions = Math.max(0, (field.dimensions ?? 0) - pickedBy(subscript));
    return subscript ? { ...field, subscript, dimensions, written: field.written + subscript } : field;
  }

  /** The distinct fields, with each group before its first member. */
  get outline(): KnownField[] {
    const usable = this.groups.filter((group) => this.inRow(group.written) === group);
    return this.all.flatMap((field) => [
      ...usable.filter(({ members = [] }) => members[0] === field),
      ...(this.scope.firstEnd(field.entry) === field.entry ? [field] : []),
    ]);
  }

  /** Without the second ends of links and lookups, which only repeat the first. */
  get distinct(): KnownField[] {
    return this.all.filter(({ entry }) => this.scope.firstEnd(entry) === entry);
  }
}
