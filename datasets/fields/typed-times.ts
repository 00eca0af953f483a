import {
  counted,
  dateText,
  dayOf,
  type Details,
  type Diagnostic,
  doubles,
  type Format,
  take,
  warning,
} from '../../core/index.ts';
import { type TypedColumn } from './convert.ts';
import { CENTURY_PIVOT, CUT, SHORT_YEAR, ZONED } from './time-parser.ts';
import { type TimeReader } from './time-reader.ts';

interface Column {
  readonly name: string;
  readonly declared?: Format;
  readonly placeOf: (record: number) => Details;
}

const LOSSES = [
  [CUT, 'time-cut', 'finer than a tenth of a second, which is cut'],
  [ZONED, 'time-zone', 'with an offset from UTC, which is ignored'],
] as const;

/** Warnings for the times that lose something. `notes` has each record's `CUT` and `ZONED`. */
export function lossWarnings({ name, placeOf }: Column, notes: Uint8Array): Diagnostic[] {
  return LOSSES.flatMap(([bit, code, loss]) => {
    let count = 0;
    for (let record = 0; record < notes.length; record++) if (notes[record] & bit) count++;
    const message = `${name} has ${counted(count, 'time')} ${loss}.`;
    return count ? warning(code, message, placeOf(notes.findIndex((note) => (note & bit) > 0))) : [];
  });
}

export function notesByRecord(notes: Uint8Array, codes: Int32Array): Uint8Array {
  return new Uint8Array(codes.length).map((_, record) => notes[codes[record]]);
}

/** The column of a reader that is in no doubt. With `codes`, it has read distinct texts and not records. */
export function typedTimes(column: Column, reader: TimeReader, codes?: Int32Array): TypedColumn {
  const { name, declared, placeOf } = column;
  const format = declared ?? { type: reader.clockAt < 0 ? 'D' : 'T' };
  const { times, allNotes, order } = reader;
  const values = doubles(format.type === 'D' ? times.map(dayOf) : times);
  const notes = codes && allNotes ? notesByRecord(reader.notes, codes) : reader.notes;
  const warnings = allNotes ? lossWarnings(column, notes) : [];
  if (allNotes & SHORT_YEAR && !declared) {
    const record = notes.findIndex((note) => (note & SHORT_YEAR) > 0);
    const day = dateText(dayOf(times[codes?.[record] ?? record]));
    const message = `${name} has years of two digits, which are read as ${1900 + CENTURY_PIVOT} to ${1999 + CENTURY_PIVOT}; the first such date as ${day}. Declare its format as ${format.type} to confirm that.`;
    warnings.push(warning('century-guessed', message, placeOf(record)));
  }
  return {
    field: { format, origin: declared ? 'declared' : 'inferred' },
    vector: codes ? take(values, codes) : values,
    warnings,
    detected: order && { dates: order },
  };
}
