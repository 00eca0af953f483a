import { type Change } from '../../core/index.ts';

export const CHANGE_ADVICE = "RECORD is the record's place in the report, counted from 1.";

/** The change that `RECORD.FIELD` and a value make, unless the key has another shape. A field's name may hold dots. */
export function changeOf(key: string, value: string): Change | undefined {
  const [, record, field] = /^(\d{1,15})\.(.+)$/s.exec(key) ?? [];
  return Number(record) ? { record: Number(record), field, value } : undefined;
}
