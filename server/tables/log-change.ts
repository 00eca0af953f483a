import {
  type ChangeKind,
  type Format,
  readValue,
  type Value,
  valueText,
  type Vector,
  vectorOf,
} from '../../core/index.ts';
import { logEntryOf } from '../../datasets/index.ts';
import type { Target } from './apply-change.ts';
import { type StoredRow } from './writable-table.ts';

type Rows = readonly (StoredRow | undefined)[];

const TEXT: Format = { type: 'A' };

/** A cell that its format cannot hold, such as NaN or a list, is logged as the database spells it. */
function loggedText(cell: string | null, format: Format): Value {
  const reading = readValue(cell ?? '', format);
  return 'value' in reading && !reading.cut ? valueText(reading.value, format) : cell;
}

/** The bytes of a log's entry. */
export function logOf(
  { fields, writable }: Target,
  action: ChangeKind,
  ids: readonly string[],
  before?: Rows,
  after?: Rows,
): Uint8Array {
  const differs = (i: number): boolean =>
    !before || !after || before.some((row, at) => row?.cells[i] !== after[at]?.cells[i]);
  const logged = fields.flatMap((field, i) => (differs(i) ? { ...field, i } : []));
  const columns = (rows?: Rows): Map<string, Vector> | undefined =>
    rows &&
    new Map(
      logged.map(({ name, format, i }) => [
        name,
        vectorOf(
          rows.map((row) => loggedText(row?.cells[i] ?? null, format)),
          TEXT,
        ),
      ]),
    );
  const [layout, records] = [logged.map(({ name }) => ({ name, format: TEXT })), ids.map((id) => writable.label(id))];
  return logEntryOf({ action, layout, records, before: columns(before), after: columns(after) }).bytes;
}
