// The log of a user file or a shared table: its entries as bytes, and all of them as a file.
import * as z from 'zod';
import {
  counted,
  type DataFile,
  DictionaryBuilder,
  doubles,
  type StoredField,
  take,
  valueAt,
  valueText,
  type Vector,
  wallClock,
} from '../../core/index.ts';
import { encodeBlock, textVector } from './block.ts';
import { fieldsShape, givenVector, packContainer, unpackContainer } from './container.ts';
import { describedFields, storedFields } from './layout.ts';
import { type LogEntry } from './shelf.ts';
import { fileOfVectors } from './stored-file.ts';

export interface LoggedRecords {
  readonly layout: readonly StoredField[];
  /** What the log calls each record, such as its key. */
  readonly records: readonly string[];
  /** By field, a value for each record. An add has no `before`, and a delete no `after`. */
  readonly before?: ReadonlyMap<string, Vector>;
  readonly after?: ReadonlyMap<string, Vector>;
}

/** A change to a file as a whole is logged by its number of records before and after. */
export type Logged = Pick<LogEntry, 'action' | 'user' | 'transaction'> &
  (LoggedRecords | { readonly counts: readonly [before: number, after: number] });

const names = z.array(z.string());
const entryShape = z.object({ fields: fieldsShape, before: names, after: names, counts: z.array(z.int()).optional() });

export function logEntryOf(logged: Logged, at = new Date().toISOString()): LogEntry {
  const entry = { at, user: logged.user, transaction: logged.transaction, action: logged.action };
  if ('counts' in logged) {
    const about = { fields: [], before: [], after: [], counts: logged.counts };
    return { ...entry, count: logged.counts[1] || logged.counts[0], bytes: packContainer('log entry', about, []) };
  }
  const { layout, records, before = new Map<string, Vector>(), after = new Map<string, Vector>() } = logged;
  const fields = describedFields(layout.map(({ name, format }) => ({ name, format })));
  const about = { fields, before: [...before.keys()], after: [...after.keys()] };
  const blocks = [textVector(records), ...before.values(), ...after.values()].map(encodeBlock);
  return { ...entry, count: records.length, bytes: packContainer('log entry', about, blocks) };
}

type Line = (record: string, field: string, before: string, after: string) => void;

function eachLine({ bytes, count }: LogEntry, line: Line): void {
  const { about, blocks } = unpackContainer('log entry', entryShape, bytes);
  if (about.counts) return line('', '', counted(about.counts[0], 'record'), counted(about.counts[1], 'record'));
  const [records, ...vectors] = blocks.map((block) => givenVector([block], count));
  const fields = storedFields(about.fields).flatMap(({ name, format }) => {
    const [before, after] = [about.before.indexOf(name), about.after.indexOf(name)];
    // An update gives no new value for a field that it leaves alone.
    if (after < 0 && (before < 0 || about.after.length)) return [];
    const text = (place: number, row: number): string => valueText(valueAt(vectors[place], row, format), format);
    const texts = (row: number): string[] => [
      before < 0 ? '' : text(before, row),
      after < 0 ? '' : text(about.before.length + after, row),
    ];
    return [{ name, texts }];
  });
  for (let row = 0; row < count; row++) {
    const record = String(valueAt(records, row, { type: 'A' }) ?? '');
    let isShown = false;
    for (const { name, texts } of fields) {
      const [before, after] = texts(row);
      if (before !== after) line(record, name, before, after);
      isShown ||= before !== after;
    }
    if (!isShown) line(record, '', '', '');
  }
}

const LAYOUT = storedFields([
  { name: 'WHEN', format: 'T' },
  { name: 'USER', format: 'A' },
  { name: 'ACTION', format: 'A' },
  { name: 'TRANSACTION', format: 'A' },
  { name: 'CHANGE', format: 'N7', description: 'The same for all that was changed at once.' },
  { name: 'RECORD', format: 'A', description: "The record's key, or else # and its id." },
  { name: 'FIELD', format: 'A' },
  { name: 'BEFORE', format: 'A' },
  { name: 'AFTER', format: 'A' },
]);

/** A record for each value that changed. `entries` are the oldest first. */
export function logFile(entries: readonly LogEntry[]): DataFile {
  const owners: number[] = [];
  const texts = [0, 1, 2, 3].map(() => ({ builder: new DictionaryBuilder(), codes: [] as number[] }));
  entries.forEach((entry, i) =>
    eachLine(entry, (...line) => {
      owners.push(i);
      texts.forEach(({ builder, codes }, n) => codes.push(builder.code(line[n])));
    }),
  );
  const rows = Int32Array.from(owners);
  const vectors = [
    ...[
      doubles(Float64Array.from(entries, ({ at }) => wallClock(new Date(at)))),
      ...(['user', 'action', 'transaction'] as const).map((key) =>
        textVector(entries.map((each) => each[key] ?? null)),
      ),
      doubles(Float64Array.from(entries, (_, i) => i + 1)),
    ].map((vector) => take(vector, rows)),
    ...texts.map(({ builder, codes }): Vector => ({
      kind: 'text',
      values: Int32Array.from(codes),
      dictionary: builder.finish(),
    })),
  ];
  return fileOfVectors(LAYOUT, rows.length, (column) => vectors[column]);
}
