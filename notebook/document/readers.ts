// The edits that keep a chain whole when a transaction, or a field that it hands on, is renamed.
import { nameKey, SYSTEM_FUNCTIONS, typedName } from '../../core/index.ts';
import { transactionNamed } from '../session/chain.ts';
import { type Draft, type DraftTransaction } from './draft.ts';
import { type Edit, set } from './edits.ts';
import { type Fields } from './fields.ts';
import { rewritten, type Use, usesIn } from './uses.ts';

type FieldsOf = (transaction: DraftTransaction) => Fields;

const TOTAL = new RegExp(`-(${SYSTEM_FUNCTIONS.join('|')})$`);

function isQualified({ field, text, span }: Use): boolean {
  const typed = span ? text.slice(span.from, span.to) : text;
  return typed.includes('.') && nameKey(typed) !== nameKey(field?.name ?? '');
}

function spelled({ inEditor }: Use, ...parts: string[]): string {
  return parts.map(inEditor ? typedName : String).join('.');
}

/** The keys that name a file or a transaction: the primary one, the link's and the lookups'. */
function readsOf(transaction: DraftTransaction): Pick<DraftTransaction, 'path' | 'keys'>[] {
  return [transaction, ...transaction.joins];
}

export function readersOf(draft: Draft, source: DraftTransaction): DraftTransaction[] {
  return draft.transactions.filter((each) =>
    readsOf(each).some(({ keys }) => transactionNamed(draft, keys.file) === source),
  );
}

export function renameTransaction(draft: Draft, fieldsOf: FieldsOf, source: DraftTransaction, name: string): Edit[] {
  const inReaders = readersOf(draft, source).flatMap((reader) => {
    const qualified = usesIn(reader, fieldsOf(reader)).filter(
      (use) => use.field?.file === source.name && isQualified(use),
    );
    return [
      ...readsOf(reader)
        .filter(({ keys }) => transactionNamed(draft, keys.file) === source)
        .map(({ path }) => set([...path, 'file'], name)),
      ...rewritten(qualified, (use) => spelled(use, name, use.field?.name ?? '')),
    ];
  });
  return [set([...source.path, 'name'], name), ...inReaders];
}

/** Follows a field of some transactions into all that read them, directly or not, and into totals such as NET-SUM. */
export function renameInReaders(
  draft: Draft,
  fieldsOf: FieldsOf,
  sources: readonly DraftTransaction[],
  [old, name]: readonly [string, string],
): Edit[] {
  const renamed = (file: string | undefined, column: string, seen: readonly DraftTransaction[]): string | undefined => {
    const source = transactionNamed(draft, file);
    if (!source || seen.includes(source)) return undefined;
    if (sources.includes(source) && column === old) return name;
    const own = fieldsOf(source).find(column);
    if (own) return renamed(own.file, own.name, [...seen, source]);
    const suffix = TOTAL.exec(column)?.[0];
    const totalled = suffix && renamed(file, column.slice(0, -suffix.length), seen);
    return totalled && totalled + suffix;
  };
  return draft.transactions.flatMap((reader) => {
    const fields = fieldsOf(reader);
    const next = ({ field }: Use): string | undefined => field && renamed(field.file, field.name, []);
    return rewritten(usesIn(reader, fields).filter(next), (use) => {
      const column = next(use) ?? '';
      const needsFile =
        isQualified(use) ||
        (use.path.at(-1) !== 'to' &&
          fields.all.some((each) => each !== use.field && nameKey(each.name) === nameKey(column)));
      return needsFile ? spelled(use, use.field?.file ?? '', column) : spelled(use, column);
    });
  });
}
