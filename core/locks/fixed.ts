// A lock fixes the whole notebook but for the few parts listed here, so a key that is added to the format starts fixed.
import { chainOf, transactionRead } from '../chains/reads.ts';
import { type Diagnostic, error, type Path } from '../diagnostics/diagnostic.ts';
import { type NotebookDocument, type TransactionSpec } from '../document/schema.ts';
import { EXIT_PLACES } from '../exits/places.ts';
import { nameKey } from '../language/names.ts';
import { parseCalculation, parseLogic } from '../language/parse-editors.ts';
import { tokenize } from '../language/tokens.ts';
import { type Lock, lockOf } from './schema.ts';

/** Of a locked transaction: they work on the records that the selection has let through. */
// prettier-ignore
export const FREE_KEYS: readonly string[] = [
  'title', 'note', 'selection', 'worksheet', 'calculation', 'logic', 'type', 'level', 'tabular', 'letter', 'layout',
  'chart', 'exits',
];
// prettier-ignore
export const FREE_OPTIONS = [
  'top', 'decimal', 'pageSize', 'lineSize', 'paper', 'orientation', 'margins', 'tooWide', 'truncateHeadings',
  'suppressEmptyLines', 'suppressIdentical', 'printZero', 'sign', 'pdf', 'csv',
];
/** The exits that are called before the selection. */
const EARLY_PLACES = EXIT_PLACES.slice(0, 3);

function without(object: object, keys: readonly string[]): object {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}

/** The names that decide which records pass a lock. A word that is no field's name does no harm among them. */
function decidingNames(spec: TransactionSpec, lock: Lock, exits: TransactionSpec['exits'] = []): Set<string> {
  const joins = [...(spec.link ? [spec.link] : []), ...(spec.lookups ?? [])];
  const names = new Set<string>();
  const add = (text: string): void => {
    for (const word of [text, ...tokenize(text).tokens.map(({ value }) => value)]) names.add(nameKey(word));
  };
  add(lock.selection);
  for (const { field, input } of spec.worksheet ?? []) if (input && spec.sql) add(field);
  for (const name of [...joins.flatMap(({ from, to }) => [from, to]), ...exits.flatMap((e) => e.parameters ?? [])])
    add(name);
  // A set's loop also visits what is added during it.
  for (const name of names)
    for (const { field, of } of spec.worksheet ?? []) if (of && nameKey(field) === name) add(of);
  return names;
}

function fixedTransaction(spec: TransactionSpec, lock: Lock): object {
  const exits = spec.exits?.filter(({ place }) => lock.exits || EARLY_PLACES.includes(place));
  const names = decidingNames(spec, lock, exits);
  const rows = spec.worksheet ?? [];
  const deciding = rows.filter(({ field }) => names.has(nameKey(field)));
  const definitions = deciding.flatMap(({ field, define, of, offset, input, default: value, carry, occurrences }) =>
    define ? [[field, { define, of, offset, input, value, carry, occurrences }] as const] : [],
  );
  const assignments = [
    ...parseCalculation(spec.calculation ?? '').statements,
    ...parseLogic(spec.logic ?? '').statements.flatMap(({ then, otherwise }) => [...then, ...otherwise]),
  ];
  // A value that is given to a deciding field can be carried to the next record's selection.
  const decides =
    assignments.some(({ target }) => names.has(nameKey(target.name))) || deciding.some((row) => row.arithmetic);
  return {
    ...without(spec, FREE_KEYS),
    options: without(spec.options ?? {}, FREE_OPTIONS),
    // Without the key, a shared file's default exits are called.
    exits: lock.exits ? exits : (exits ?? []),
    worksheet: Object.fromEntries(definitions),
    ...(decides && {
      calculation: spec.calculation,
      logic: spec.logic,
      arithmetic: rows.flatMap(({ field, arithmetic }) => (arithmetic ? [[field, arithmetic]] : [])),
    }),
  };
}

/** The lock of a transaction that has free parts. One that a locked transaction reads has none. */
export function openLock(document: NotebookDocument, locks: readonly Lock[], index: number): Lock | undefined {
  const isRead = document.transactions.some(
    ({ name }, reader) => lockOf(locks, name) && chainOf(document, reader).includes(index),
  );
  return isRead ? undefined : lockOf(locks, document.transactions[index].name);
}

function fixedPart(document: NotebookDocument, locks: readonly Lock[]): object {
  return {
    ...without(document, ['title', 'note']),
    files: Object.fromEntries(
      Object.entries(document.files).map(([name, file]) => [name, without(file, ['description', 'remembered'])]),
    ),
    transactions: document.transactions.map((spec, index) => {
      const lock = openLock(document, locks, index);
      return lock ? fixedTransaction(spec, lock) : spec;
    }),
  };
}

function differences(before: unknown, after: unknown, path: Path): Path[] {
  if (!before || !after || typeof before !== 'object' || typeof after !== 'object')
    return before === after ? [] : [path];
  const [old, now] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((key) =>
    differences(old.get(key), now.get(key), [...path, Array.isArray(after) ? Number(key) : key]),
  );
}

/** An error for each change that only the owner of a locked notebook may make. */
export function fixedChanges(saved: NotebookDocument, changed: NotebookDocument, locks: readonly Lock[]): Diagnostic[] {
  const paths = differences(fixedPart(saved, locks), fixedPart(changed, locks), []);
  return paths.map((path) => {
    const [part, at, key, field] = path;
    const spec =
      part === 'transactions' ? (changed.transactions.at(Number(at)) ?? saved.transactions[Number(at)]) : null;
    const subject = spec ? `the transaction ${spec.name}` : part === 'files' ? `the file ${at}` : part;
    const detail = key === 'options' || (key === 'worksheet' && typeof field === 'string') ? (field ?? key) : key;
    const what = detail === undefined ? `add or remove ${subject}` : `change ${detail} in ${subject}`;
    return error('locked', `The notebook is locked, so only its owner can ${what}.`, { path: path.slice(0, 3) });
  });
}

/** Whether others may run a transaction: it has a lock, or its records come from one that has. */
export function isOffered(document: NotebookDocument, locks: readonly Lock[], index: number): boolean {
  const line = new Set([index]);
  for (const at of line) {
    const { name, file } = document.transactions[at];
    if (lockOf(locks, name)) return true;
    line.add(transactionRead(document, file) ?? at);
  }
  return !locks.length;
}
