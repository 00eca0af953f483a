import { chainOf, filesNamed, transactionRead } from '../chains/reads.ts';
import { type DataFile } from '../columns/catalog.ts';
import { descriptorParents } from '../descriptors/definitions.ts';
import { type Path } from '../diagnostics/diagnostic.ts';
import { type FileSpec } from '../document/file-schema.ts';
import { type NotebookDocument, type TransactionSpec } from '../document/schema.ts';
import { named } from '../language/names.ts';
import { parseCalculation, parseLogic, parseSelection } from '../language/parse-editors.ts';
import { nameJoins } from '../planning/joins.ts';
import { otherMentions } from '../planning/mentions.ts';
import { hasQuery } from '../planning/query.ts';
import { type Entry, type Mention, namesIn, Scope, type ScopeFile } from '../planning/scope.ts';
import { joinSpecs } from '../planning/sources.ts';
import { type FieldUse } from './drift.ts';
import { memoryText } from './memory.ts';

export interface Use extends FieldUse {
  readonly file: string;
  readonly field: string;
  /** The calculation or the logic gives it a value here. */
  readonly assigned: boolean;
  /** What is named here is a descriptor that is made from it. */
  readonly indirect?: boolean;
}

/** The names in a file under `files`. */
type NamesOf = (file: string) => Pick<DataFile, 'names' | 'groups' | 'derived'>;
type Origin = Pick<Use, 'file' | 'field' | 'indirect'>;

/** What a transaction can name, and the fields of the files under `files` that each name stands for. */
interface Names {
  readonly scope: Scope;
  readonly originsOf: (entry: Entry) => Origin[];
  /** Some of its fields come from a query or a transaction, and are not known here. */
  readonly partial: boolean;
}

/** Such a transaction hands on whatever fields its files have, so it is its readers that name them. */
function listsEveryField({ worksheet = [], level, type = 'list', tabular, letter }: TransactionSpec): boolean {
  const isList = (type === 'list' || type === 'vertical') && !tabular && !letter;
  return isList && level !== 'summary' && !worksheet.some((row) => row.seq);
}

function handedOn({ scope, originsOf }: Names): Map<string, Origin[]> {
  const entries = scope.entries.filter((entry) => scope.firstEnd(entry) === entry && !scope.isDescriptor(entry));
  return new Map(entries.map((entry) => [entry.name, originsOf(entry)]));
}

/** A file's fields, then its descriptors, each of which stands for the fields that it is made from. */
function fileNames(
  file: string,
  spec: FileSpec,
  { names, groups, derived = [] }: ReturnType<NamesOf>,
): ScopeFile & { origins: Map<string, Origin[]> } {
  const parents = [
    ...derived.flatMap(({ name, parts }) => parts.map(({ field }) => ({ descriptor: name, name: field }))),
    ...descriptorParents(spec),
  ];
  const origins = new Map<string, Origin[]>(names.map((field) => [field, [{ file, field }]]));
  const descriptors = [...new Set(parents.map(({ descriptor }) => descriptor))].filter((name) => !origins.has(name));
  for (const descriptor of descriptors) {
    const fields = parents.flatMap((each) => (each.descriptor === descriptor ? named(each.name, names, String) : []));
    origins.set(
      descriptor,
      fields.map((field) => ({ file, field, indirect: true })),
    );
  }
  return { name: file, names: [...names, ...descriptors], groups, descriptors, origins };
}

function namesFor(document: NotebookDocument, index: number, namesOf: NamesOf, known: Map<number, Names>): Names {
  const spec = document.transactions[index];
  const files = filesNamed(document, index).map((written, i) => {
    const name = named(written, Object.keys(document.files), String).at(0);
    // The columns of a query are its own, and not those of its file.
    if (i === 0 && hasQuery(spec))
      return { name: written, names: [], origins: new Map<string, Origin[]>(), partial: true };
    if (name !== undefined) return { ...fileNames(name, document.files[name], namesOf(name)), partial: false };
    const read = transactionRead(document, written);
    const earlier = read !== undefined && listsEveryField(document.transactions[read]) ? known.get(read) : undefined;
    const origins = earlier ? handedOn(earlier) : new Map<string, Origin[]>();
    return { name: written, names: [...origins.keys()], origins, partial: read !== undefined };
  });
  const scope = new Scope(
    files,
    (spec.worksheet ?? []).flatMap((row) => (row.define ? [row.field] : [])),
  );
  nameJoins(scope, spec, ['transactions', index], []);
  const originsOf = ({ file, name }: Entry): Origin[] =>
    file === undefined ? [] : (files[file].origins.get(name) ?? []);
  return { scope, originsOf, partial: files.some((file) => file.partial) };
}

/** Every name in a transaction, and whether all its statements parse. */
export function mentionsOf(
  spec: TransactionSpec,
  base: Path,
): { mentions: (Mention & { assigned?: boolean })[]; parses: boolean } {
  const editors = {
    selection: parseSelection(spec.selection ?? ''),
    calculation: parseCalculation(spec.calculation ?? ''),
    logic: parseLogic(spec.logic ?? ''),
  };
  const assignments = [
    ...editors.calculation.statements,
    ...editors.logic.statements.flatMap(({ then, otherwise }) => [...then, ...otherwise]),
  ];
  const targets = new Set<unknown>(assignments.map(({ target }) => target.span));
  const mentions = [
    ...joinSpecs(spec, base).flatMap(({ path, from, to }, i): Mention[] => [
      { name: from, path: [...path, 'from'], among: ({ file = 0 }) => file <= i },
      { name: to, path: [...path, 'to'], among: ({ file }) => file === i + 1 },
    ]),
    ...(spec.worksheet ?? []).flatMap(({ field, define, of }, i) => [
      ...(define ? [] : [{ name: field, path: [...base, 'worksheet', i, 'field'] }]),
      ...(of === undefined ? [] : [{ name: of, path: [...base, 'worksheet', i, 'of'] }]),
    ]),
    ...Object.entries(editors).flatMap(([part, { statements }]) =>
      namesIn(statements).map((each) => ({ ...each, path: [...base, part], assigned: targets.has(each.span) })),
    ),
    ...otherMentions(spec, base),
  ];
  return { mentions, parses: Object.values(editors).every(({ diagnostics }) => !diagnostics.length) };
}

/**
 * Every place where some transactions, or all, name a field of a file. They are not `complete` if some name means
 * nothing, or some statement does not parse.
 */
export function usesOf(
  document: NotebookDocument,
  namesOf: NamesOf,
  indexes: Iterable<number> = document.transactions.keys(),
): { uses: Use[]; complete: boolean } {
  const uses: Use[] = [];
  const known = new Map<number, Names>();
  let complete = true;
  for (const index of indexes) {
    for (const at of [...chainOf(document, index), index])
      if (!known.has(at)) known.set(at, namesFor(document, at, namesOf, known));
    const [spec, { scope, originsOf, partial }] = [document.transactions[index], known.get(index) as Names];
    const { mentions, parses } = mentionsOf(spec, ['transactions', index]);
    complete &&= parses;
    for (const mention of mentions) {
      const { path = [], span, assigned = false } = mention;
      for (const found of scope.members(mention) ?? [scope.resolve(mention)]) {
        if ('severity' in found) complete &&= partial;
        for (const origin of 'severity' in found ? [] : originsOf(found))
          uses.push({ transaction: spec.name, part: path[2] as Use['part'], path, span, ...origin, assigned });
      }
    }
  }
  return { uses, complete };
}

/** What the notebook remembers of the fields that one transaction names. No other memory bears on its run. */
export function rememberedFor(document: NotebookDocument, index: number): string[] {
  const memories = (file: string): NonNullable<NotebookDocument['files'][string]['remembered']> =>
    document.files[file].remembered ?? {};
  const { uses } = usesOf(document, (file) => ({ names: Object.keys(memories(file)) }), [index]);
  return uses.map(({ file, field }) => JSON.stringify([file, field, memoryText(memories(file)[field])]));
}
