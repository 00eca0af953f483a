// The edits that answer a line of the drift report.
import {
  decimalsOf,
  digitsOf,
  type Drift,
  formatName,
  isDecimal,
  named,
  nameKey,
  parseFormat,
  typedName,
} from '../../core/index.ts';
import { type FileDescription } from '../../datasets/index.ts';
import { transactionNamed } from '../session/chain.ts';
import { type Draft, type DraftFile, type DraftTransaction, mapping, valueAt } from './draft.ts';
import { type Edit, set } from './edits.ts';
import { Fields } from './fields.ts';
import { renameInReaders } from './readers.ts';
import { splitSubscript } from './subscripts.ts';
import { EDITORS, rewritten, type Use, usesIn } from './uses.ts';

type Describe = (file: string) => FileDescription | undefined;

/** Digits that a declaration leaves room for, since next month's values may be larger. */
const ROOMY_DIGITS = 9;

export function rememberedNames(draft: Draft, file: string): string[] {
  return Object.keys(mapping(valueAt(draft.tree, ['files', file, 'remembered'])));
}

/** Forgets a field's format, so that the next one is remembered in its place. */
export function forget(draft: Draft, file: DraftFile, name: string): Edit[] {
  return named(name, rememberedNames(draft, file.name), String)
    .slice(0, 1)
    .map((key) => set([...file.path, 'remembered', key], undefined));
}

/** The format that reads a retyped field as it was. No declaration makes a field repeat, or stop repeating. */
export function formatAsBefore({ was, now = '' }: Drift): string | undefined {
  const [old, current] = [was, now].map((text) => parseFormat(text.replace(/\*+$/, '')));
  if (!old || !current || was.split('*').length !== now.split('*').length) return undefined;
  if (!isDecimal(old)) return old.type === 'A' ? 'A' : formatName(old);
  const digits = Math.max(old.digits, isDecimal(current) ? digitsOf(current) : 0, ROOMY_DIGITS);
  return formatName({ ...old, digits: Math.min(digits, 38 - decimalsOf(old)) });
}

/** What a transaction would give its readers, going by its rows, while the drift keeps it from running. */
function likelyResult(draft: Draft, name: string): FileDescription | undefined {
  const names = transactionNamed(draft, name)?.rows.flatMap(({ field, functions = [] }) => [
    field,
    ...Object.values<string | readonly string[]>(functions)
      .flat()
      .map((each) => `${field}-${each.toUpperCase()}`),
  ]);
  const fields = [...new Set(names)].map((each) => ({ name: each, format: '', empty: 0 }));
  return names && { fields, detected: {}, count: 0, warnings: [] };
}

/** The uses that only the drift knows: in descriptors, and behind a transaction that hands on every field. */
function renameElsewhere(draft: Draft, { field, uses }: Drift, name: string, done: readonly Edit[]): Edit[] {
  const left = uses.flatMap(({ part, path, span }): Use[] => {
    const text = valueAt(draft.tree, path);
    if (typeof text !== 'string' || part === 'fields' || done.some((edit) => edit.path.join() === path.join()))
      return [];
    const place = span ?? { from: 0, to: splitSubscript(text)[0].length };
    // A group or a descriptor that holds the field keeps its own name.
    if (nameKey(text.slice(place.from, place.to)) !== nameKey(field)) return [];
    return [{ where: part, path, text, span: place, inEditor: EDITORS.some((editor) => editor === part) }];
  });
  return rewritten(left, ({ inEditor }) => (inEditor ? typedName(name) : name));
}

/** Gives every use of a missing field its new name: in each transaction, its declaration and the memory. */
export function renameMissing(draft: Draft, describe: Describe, drift: Drift, name: string): Edit[] {
  const { file, field } = drift;
  // The uses are found among the fields as they were, and spelled among the fields as they will be.
  const withMissing =
    (except?: string): Describe =>
    (each) => {
      const description = describe(each) ?? likelyResult(draft, each);
      const present = description?.fields.map((known) => known.name) ?? [];
      const missing = rememberedNames(draft, each)
        .filter((old) => !named(old, present, String).length && !(each === file && old === except))
        .map((old) => ({ name: old, format: '', empty: 0 }));
      return description && { ...description, fields: [...description.fields, ...missing] };
    };
  const inTransactions = draft.transactions.flatMap((transaction) => {
    const [before, after] = [undefined, field].map((except) => new Fields(draft, transaction, withMissing(except)));
    const next = after.all.find((each) => each.file === file && each.name === name);
    const uses = usesIn(transaction, before).filter((use) => use.field?.file === file && use.field.name === field);
    if (!next) return [];
    return rewritten(uses, ({ inEditor, path }) =>
      inEditor ? next.typed : path.at(-1) === 'to' ? name : next.written,
    );
  });
  const fieldsOf = (each: DraftTransaction): Fields => new Fields(draft, each, withMissing());
  const sources = draft.transactions.filter((each) => fieldsOf(each).find(field)?.file === file);
  const inReaders = renameInReaders(draft, fieldsOf, sources, [field, name]);
  const entry = draft.files.find((each) => each.name === file);
  const declarations = (entry?.fields ?? []).flatMap((keys, i) =>
    named(keys.name ?? '', [field], String).length && !describe(file)?.fields.some((each) => each.name === keys.name)
      ? [set(['files', file, 'fields', i, 'name'], name)]
      : [],
  );
  const memory: Edit = { op: 'rename', path: ['files', file, 'remembered', field], to: name };
  return [
    ...inTransactions,
    ...inReaders,
    ...renameElsewhere(draft, drift, name, [...inTransactions, ...inReaders, ...declarations]),
    ...declarations,
    ...(rememberedNames(draft, file).includes(field) ? [memory] : []),
  ];
}
