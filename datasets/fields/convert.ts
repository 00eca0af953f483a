import {
  counted,
  type Details,
  type Diagnostic,
  fault,
  type Field,
  type Format,
  formatName,
  grouped,
  isNumeric,
  quoted,
  readValue,
  take,
  type TextVector,
  type Value,
  type Vector,
  vectorOf,
  warning,
} from '../../core/index.ts';
import { inferFormat, isEmptyMark, longestText, plainNumber, type Spelling } from './infer.ts';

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
  readonly warnings: readonly Diagnostic[];
}

const NOTES = {
  cut: ['time-cut', 'finer than a tenth of a second, which is cut'],
  zoned: ['time-zone', 'with an offset from UTC, which is ignored'],
} as const;

function converted({ name, texts, spelling, placeOf }: TextColumn, format: Format): Omit<TypedColumn, 'field'> {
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
      const record = codes.indexOf(code);
      const message = `In record ${grouped(record + 1)}, ${name} (${formatName(format)}) is ${quoted(text)}, which ${reading.problem}.`;
      throw fault('bad-data', message, placeOf(record));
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

/** Gives a column its declared format, or the one that all its values share. Each distinct text is read once. */
export function typeColumn(column: TextColumn): TypedColumn {
  const { texts, declared, spelling } = column;
  const { format, stray } = declared ? { format: declared, stray: undefined } : inferFormat(texts.dictionary, spelling);
  const origin = declared ? 'declared' : texts.dictionary.size > 1 ? 'inferred' : 'unknown';
  const textBecause =
    stray === undefined
      ? undefined
      : `${quoted(texts.dictionary.text(stray))} in record ${grouped(texts.values.indexOf(stray) + 1)}`;
  const field = { format, origin, textBecause } as const;
  const staysText = format.type === 'A' && (!declared || longestText(texts.dictionary) <= (format.length ?? Infinity));
  return staysText ? { field, vector: texts, warnings: [] } : { field, ...converted(column, format) };
}
