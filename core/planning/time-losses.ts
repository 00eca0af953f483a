import { type Diagnostic, type Place, warning } from '../diagnostics/diagnostic.ts';
import { type Reading } from '../values/value.ts';

/** Warnings of what was lost in reading a constant, a default or an input. Each starts with `subject`. */
export function timeLosses(reading: Reading, subject: string, place: Place): Diagnostic[] {
  if ('problem' in reading) return [];
  return [
    ...(reading.cut ? [warning('time-cut', `${subject} is cut to a tenth of a second.`, place)] : []),
    ...(reading.zoned ? [warning('time-zone', `${subject} has an offset from UTC, which is ignored.`, place)] : []),
  ];
}
