import {
  decimalsOf,
  type Details,
  type Diagnostic,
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
import { longestText, readNumbers, readTimes, strayOf, textFormat } from './infer.ts';
import { lookalikes } from './lookalikes.ts';
import { NumberReader } from './number-reader.ts';
import { type Doubt, isEmptyMark, plainNumber, type Spelling } from './spelling.ts';
import { CUT, ZONED } from './time-parser.ts';
import { lossWarnings, notesByRecord, typedTimes } from './typed-times.ts';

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
  /** The spelling that the values showed. */
  readonly detected?: Pick<Spelling, 'decimal' | 'dates'>;
}

function shown({ texts }: TextColumn, code: number): string {
  return `${quoted(texts.dictionary.text(code))} in record ${grouped(texts.values.indexOf(code) + 1)}`;
}

function warningAt({ texts, placeOf }: TextColumn, code: number, kind: string, message: string): Diagnostic {
  return warning(kind, message, placeOf(texts.values.indexOf(code)));
}

function badValue({ name, texts, placeOf }: TextColumn, format: Format, { at, problem }: Doubt): FanfoldError {
  const record = texts.values.indexOf(at);
  const message = `In record ${grouped(record + 1)}, ${name} (${formatName(format)}) is ${quoted(texts.dictionary.text(at))}, which ${problem}.`;
  return fault('bad-data', message, placeOf(record));
}

/** Reads each distinct text strictly, as `plain` rewrites it. */
function converted(column: TextColumn, format: Format, plain: (trimmed: string, code: number) => string): TypedColumn {
  const { dictionary, values: codes } = column.texts;
  const notes = new Uint8Array(dictionary.size);
  const values = dictionary.texts.map((text, code): Value => {
    const trimmed = text.trim();
    if (format.type !== 'A' && isEmptyMark(trimmed)) return null;
    const reading = readValue(format.type === 'A' ? text : plain(trimmed, code), format, column.spelling.dates);
    if ('problem' in reading) throw badValue(column, format, { at: code, problem: reading.problem });
    notes[code] = (reading.cut ? CUT : 0) | (reading.zoned ? ZONED : 0);
    return reading.value;
  });
  return {
    field: { format, origin: column.declared ? 'declared' : 'inferred' },
    vector: take(vectorOf(values, format), codes),
    warnings: notes.some(Boolean) ? lossWarnings(column, notesByRecord(notes, codes)) : [],
  };
}

/** The column of a reader that has been through all its texts. */
function typedNumbers(column: TextColumn, format: Format, found: NumberReader): TypedColumn {
  const { name, texts, spelling } = column;
  const { bytes, offsets } = texts.dictionary.packed;
  const reader = new NumberReader({ ...spelling, decimal: found.mark }, true);
  const typed = converted(column, format, (text, code) =>
    reader.read(bytes, offsets[code], offsets[code + 1], code) ? reader.plain(bytes) : text,
  );
  const [mixed, surprise] = [found.unitDoubt(), found.surprise()];
  const warnings = [];
  if (mixed) {
    const message = `${name} has ${shown(column, mixed.at)}, which ${mixed.problem}.`;
    warnings.push(warningAt(column, mixed.at, 'mixed-units', message));
  }
  if (surprise !== undefined) {
    const message = `${name} is read with a decimal comma because of ${shown(column, surprise)}. Set decimal to "," to confirm that, or declare its format as A.`;
    warnings.push(warningAt(column, surprise, 'decimal-guessed', message));
  }
  return { ...typed, warnings, detected: { decimal: found.settledMark } };
}

function declaredNumbers(column: TextColumn, format: Format): TypedColumn {
  const { texts, spelling } = column;
  // A format with room for three decimals says that a point starts them.
  const hasRoom = kindOf(format) !== 'exact' || decimalsOf(format) >= 3;
  const { reader, refused } = readNumbers(
    texts.dictionary,
    hasRoom ? { ...spelling, pointInDoubt: false } : spelling,
    true,
  );
  if (refused !== undefined) {
    const { bytes, offsets } = texts.dictionary.packed;
    const other = new NumberReader({}, true).read(bytes, offsets[refused], offsets[refused + 1], 0);
    const problem = `is not a number${other ? ` with "${reader.mark}" as its decimal mark` : ''}`;
    throw badValue(column, format, { at: refused, problem });
  }
  const doubt = reader.markDoubt();
  if (doubt) throw badValue(column, format, doubt);
  return typedNumbers(column, format, reader);
}

function declaredTimes(column: TextColumn, format: Format): TypedColumn {
  const { dictionary, values: codes } = column.texts;
  const { reader, refused } = readTimes(dictionary, column.spelling, true);
  const misfit = refused ?? (format.type === 'D' && reader.clockAt >= 0 ? reader.clockAt : undefined);
  if (misfit !== undefined) {
    const reading = readValue(dictionary.text(misfit), format, column.spelling.dates ?? reader.order);
    const problem =
      refused === undefined
        ? 'has a time of day, which needs format T'
        : 'problem' in reading
          ? reading.problem
          : 'is not a date';
    throw badValue(column, format, { at: misfit, problem });
  }
  const doubt = reader.doubt((code) => shown(column, code));
  if (doubt) throw badValue(column, format, doubt);
  return typedTimes(column, reader, codes);
}

function declaredColumn(column: TextColumn, format: Format): TypedColumn {
  const { texts, spelling } = column;
  if (format.type === 'A' && longestText(texts.dictionary) <= (format.length ?? Infinity))
    return { field: { format, origin: 'declared' }, vector: texts, warnings: [] };
  if (spelling.informal && isNumeric(format)) return declaredNumbers(column, format);
  if (spelling.informal && (format.type === 'D' || format.type === 'T')) return declaredTimes(column, format);
  return converted(column, format, (text) => (isNumeric(format) ? plainNumber(text, spelling) : text));
}

/** `cause` is the text that kept it from being anything else. With a `problem`, that is worth a warning. */
function keptAsText(column: TextColumn, cause?: number, problem?: string): TypedColumn {
  const { name, texts, spelling } = column;
  const textBecause = cause === undefined ? undefined : shown(column, cause);
  const warnings = [];
  if (cause !== undefined && problem)
    warnings.push(
      warningAt(column, cause, 'kept-as-text', `${name} is kept as text because of ${textBecause}, which ${problem}.`),
    );
  const pair = spelling.informal && lookalikes(texts.dictionary);
  if (pair) {
    const message = `${name} has ${shown(column, pair[0])} and ${shown(column, pair[1])}, which differ only in blanks or in how an accent is stored. They count as two values.`;
    warnings.push(warningAt(column, pair[1], 'lookalike-values', message));
  }
  const origin = texts.dictionary.size > 1 ? 'inferred' : 'unknown';
  return { field: { format: textFormat(texts.dictionary), origin, textBecause }, vector: texts, warnings };
}

function inferredColumn(column: TextColumn): TypedColumn {
  const { spelling } = column;
  const { dictionary, values: codes } = column.texts;
  const numbers = readNumbers(dictionary, spelling);
  if (numbers.refused === undefined) {
    const { reader } = numbers;
    if (!reader.digits || reader.areCodes) return keptAsText(column);
    const [mark, unit] = [reader.markDoubt(), reader.unitDoubt()];
    if (mark) return keptAsText(column, mark.at, mark.problem);
    if (unit) return keptAsText(column, unit.at, `${unit.problem}. Declare its format to read the numbers even so`);
    return typedNumbers(column, reader.format, reader);
  }
  const times = readTimes(dictionary, spelling);
  if (times.refused === undefined) {
    const doubt = times.reader.doubt((code) => shown(column, code));
    return doubt ? keptAsText(column, doubt.at, doubt.problem) : typedTimes(column, times.reader, codes);
  }
  const stray = strayOf(dictionary, spelling, { number: numbers.refused, date: times.refused });
  const problem = `is not a ${stray?.kind} like the others. Correct it, or declare the format as A`;
  return keptAsText(column, stray?.code, spelling.informal && stray?.isRare ? problem : undefined);
}

/** Gives a column its declared format, or the one that all its values share. Each distinct text is read once. */
export function typeColumn(column: TextColumn): TypedColumn {
  return column.declared ? declaredColumn(column, column.declared) : inferredColumn(column);
}
