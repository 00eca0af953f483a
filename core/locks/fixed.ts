// A lock fixes the whole notebook but for the few parts listed here, so a key that is added to the format starts fixed.
import { chainOf, transactionRead } from '../chains/reads.ts';
import { type Diagnostic, error, type Path } from '../diagnostics/diagnostic.ts';
import { type NotebookDocument, type TransactionSpec } from '../document/schema.ts';
import { EXIT_PLACES } from '../exits/places.ts';
import { nameKey } from '../language/names.ts';
import { decidersOf, decidingPlaces } from './deciding.ts';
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
  'suppressEmptyLines', 'suppressIdentical', 'printZero', 'sign', 'pdf', 'csv', 'workHeader',
];

function without(object: object, keys: readonly string[]): object {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}

function fixedTransaction(spec: TransactionSpec, lock: Lock, saved?: TransactionSpec): object {
  const places = lock.exits ? EXIT_PLACES : decidingPlaces(spec);
  const exits = spec.exits?.filter(({ place }) => places.includes(place));
  const { names, statementsDecide, hasReference } = decidersOf(spec, lock, exits);
  const rows = spec.worksheet ?? [];
  const userFields = rows.filter(({ define }) => define);
  // A reference counts along the user fields, so only the end of their list is free.
  const counted = hasReference ? (saved?.worksheet?.filter(({ define }) => define).length ?? 0) : 0;
  const definitions = userFields.flatMap(
    ({ field, define, of, offset, input, default: value, carry, occurrences }, i) => {
      const place = i < counted ? i : undefined;
      const decides = i < counted || names.has(nameKey(field));
      return decides ? [[field, { place, define, of, offset, input, value, carry, occurrences }] as const] : [];
    },
  );
  return {
    ...without(spec, FREE_KEYS),
    options: without(spec.options ?? {}, FREE_OPTIONS),
    // Without the key, a shared file's default exits are called.
    exits: lock.exits ? exits : (exits ?? []),
    worksheet: Object.fromEntries(definitions),
    ...(statementsDecide && {
      calculation: spec.calculation,
      logic: spec.logic,
      arithmetic: rows.flatMap(({ field, arithmetic }) => (arithmetic ? [[field, arithmetic]] : [])),
    }),
  };
}

/**
 * The lock of a transaction that has free parts. It has none if its fields could steer another that the user may run:
 * one that is locked, that writes, or that links or looks up by them. Nor has one that writes: all of it decides what
 * is stored.
 */
function openLock(document: NotebookDocument, locks: readonly Lock[], index: number): Lock | undefined {
  const writes = ({ maintenance, destination }: TransactionSpec): unknown => maintenance ?? destination;
  if (writes(document.transactions[index])) return undefined;
  const steers = document.transactions.some(
    (spec, reader) =>
      (lockOf(locks, spec.name) ??
        ((writes(spec) ?? spec.link ?? spec.lookups?.length) && isOffered(document, locks, reader))) &&
      chainOf(document, reader).includes(index),
  );
  return steers ? undefined : lockOf(locks, document.transactions[index].name);
}

function fixedPart(document: NotebookDocument, locks: readonly Lock[], saved: NotebookDocument): object {
  return {
    ...without(document, ['title', 'note']),
    files: Object.fromEntries(
      Object.entries(document.files).map(([name, file]) => [name, without(file, ['description', 'remembered'])]),
    ),
    transactions: document.transactions.map((spec, index) => {
      const lock = openLock(document, locks, index);
      return lock ? fixedTransaction(spec, lock, saved.transactions.at(index)) : spec;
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
  const paths = differences(fixedPart(saved, locks, saved), fixedPart(changed, locks, saved), []);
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
