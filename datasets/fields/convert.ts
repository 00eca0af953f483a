import {
  counted,
  decimalsOf,
  type Details,
  type Diagnostic,
  Dictionary,
  type FanfoldError,
  fault,
  type Field,
  type Format,
  formatName,
  grouped,
  isNumeric,
  kindOf,
  quoted,
  readValue,
  take,
  type TextVector,
  type Value,
  type Vector,
  vectorOf,
  warning,
} from '../../core/index.ts';
import { pointDoubt, spellingDoubt } from './doubts.ts';
import { inferFormat, longestText, textFormat } from './infer.ts';
import { isEmptyMark, plainNumber, type Spelling } from './spelling.ts';

/** A column that is still text, and where it came from. */
export interface TextColumn {
  readonly name: string;
  readonly texts: TextVector;
  readonly declared?: Format;
  readonly spelling: Spelling;
  /** The place in the file of this column's value in a record. */
  readonly placeOf: (record: number) => Details;
}

export interface TypedColumn {
  readonly field: Omit<Field, 'name'>;
  readonly vector: Vector;
  /** For a repeating field, as in `Values`. */
  readonly offsets?: readonly Int32Array[];
  readonly warnings: readonly Diagnostic[];
}

const NOTES = {
  cut: ['time-cut', 'finer than a tenth of a second, which is cut'],
  zoned: ['time-zone', 'with an offset from UTC, which is ignored'],
} as const;

function badValue({ name, texts, placeOf }: TextColumn, format: Format, code: number, problem: string): FanfoldError {
  const record = texts.values.indexOf(code);
  const message = `In record ${grouped(record + 1)}, ${name} (${formatName(format)}) is ${quoted(texts.dictionary.text(code))}, which ${problem}.`;
  return fault('bad-data', message, placeOf(record));
}

function converted(column: TextColumn, format: Format): Omit<TypedColumn, 'field'> {
  const { name, texts, spelling, placeOf } = column;
  const { dictionary, values: codes } = texts;
  const noted = { cut: new Set<number>(), zoned: new Set<number>() };
  const values = dictionary.texts.map((text, code): Value => {
    const trimmed = text.trim();
    if (format.type !== 'A' && isEmptyMark(trimmed)) return null;
    const reading = readValue(
      format.type === 'A' ? text : isNumeric(format) ? plainNumber(trimmed, spelling) : trimmed,
      format,
      spelling.dates,
    );
    if ('problem' in reading) {
      const doubt = spellingDoubt(new Dictionary(['', text]), spelling);
      const applies = doubt && doubt.key === (isNumeric(format) ? 'decimal' : format.type === 'A' ? '' : 'dates');
      throw badValue(column, format, code, applies ? doubt.problem : reading.problem);
    }
    if (reading.cut) noted.cut.add(code);
    if (reading.zoned) noted.zoned.add(code);
    return reading.value;
  });
  const warnings = (['cut', 'zoned'] as const)
    .filter((note) => noted[note].size)
    .map((note) => {
      const affected = (code: number): boolean => noted[note].has(code);
      const message = `${name} has ${counted(codes.filter(affected).length, 'time')} ${NOTES[note][1]}.`;
      return warning(NOTES[note][0], message, placeOf(codes.findIndex(affected)));
    });
  return { vector: take(vectorOf(values, format), codes), warnings };
}

function declaredColumn(column: TextColumn, format: Format): TypedColumn {
  const { texts, spelling } = column;
  const field = { format, origin: 'declared' } as const;
  if (format.type === 'A' && longestText(texts.dictionary) <= (format.length ?? Infinity))
    return { field, vector: texts, warnings: [] };
  // A format with room for three decimals says that they are decimals.
  const doubt = kindOf(format) === 'exact' && decimalsOf(format) < 3 && pointDoubt(texts.dictionary, spelling);
  if (doubt) throw badValue(column, format, doubt.code, doubt.problem);
  return { field, ...converted(column, format) };
}

function inferredColumn(column: TextColumn): TypedColumn {
  const { name, texts, spelling, placeOf } = column;
  const { dictionary, values: codes } = texts;
  const { format, stray } = inferFormat(dictionary, spelling);
  const doubt = format.type === 'A' ? spellingDoubt(dictionary, spelling) : pointDoubt(dictionary, spelling);
  if (format.type !== 'A' && !doubt) return { field: { format, origin: 'inferred' }, ...converted(column, format) };
  const cause = doubt?.code ?? stray;
  const record = cause === undefined ? -1 : codes.indexOf(cause);
  const textBecause =
    cause === undefined ? undefined : `${quoted(dictionary.text(cause))} in record ${grouped(record + 1)}`;
  const message = `${name} is kept as text because of ${textBecause}, which ${doubt?.problem}.`;
  return {
    field: { format: textFormat(dictionary), origin: dictionary.size > 1 ? 'inferred' : 'unknown', textBecause },
    vector: texts,
    warnings: doubt ? [warning('kept-as-text', message, placeOf(record))] : [],
  };
}

/** Gives a column its declared format, or the one that all its values share. Each distinct text is read once. */
export function typeColumn(column: TextColumn): TypedColumn {
  return column.declared ? declaredColumn(column, column.declared) : inferredColumn(column);
}
