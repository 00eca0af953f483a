// One field's bytes as a typed column.
import {
  decimalsOf,
  decimalText,
  type Diagnostic,
  doubles,
  EBCDIC_INVARIANT,
  type FanfoldError,
  fault,
  type Format,
  formatName,
  FIRST_DAY,
  hexText,
  integers,
  isDecimal,
  kindOf,
  LAST_DAY,
  magnitude,
  mapDistinct,
  quoted,
  rangeOf,
  readValue,
  TENTHS_PER_DAY,
  type Value,
  valueAt,
  valueText,
  type Values,
  type Vector,
  warning,
} from '../../../core/index.ts';
import { type TypedColumn } from '../../fields/convert.ts';
import { textDecoder } from '../charset.ts';
import { type Item, type Leaf } from '../layout.ts';
import { type Reading, recordName } from '../reading.ts';
import { type Places, whereIs } from '../records/places.ts';
import { floatReader } from './floats.ts';
import { isFilled, numberReader } from './numbers.ts';
import { respelled } from './spelling.ts';
import { codedTexts, unpadded } from './texts.ts';

// eslint-disable-next-line no-control-regex
const CONTROL = /[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]/;

class ColumnReader {
  readonly warnings: Diagnostic[] = [];
  private readonly reading: Reading;
  private readonly item: Item;
  private readonly places: Places;

  constructor(reading: Reading, item: Item, places: Places) {
    [this.reading, this.item, this.places] = [reading, item, places];
  }

  private bytesAt(index: number): Uint8Array {
    return this.reading.bytes.subarray(this.places.from[index], this.places.to[index]);
  }

  private hexAt(index: number): string {
    const bytes = this.bytesAt(index);
    return `H'${hexText(bytes.subarray(0, 24))}${bytes.length > 24 ? '…' : ''}'`;
  }

  /** Starts a sentence about one value. */
  private subject(index: number): string {
    const { name, format, declared = format } = this.item;
    const { records } = this.reading;
    const { record, subscripts } = whereIs(this.places, index);
    const byte = this.places.from[index] - records.starts[record] + 1;
    return `In ${recordName(records, record)}, ${name}${subscripts.length ? `(${subscripts.join()})` : ''} (${formatName(declared)}, at byte ${byte})`;
  }

  private refusal(index: number, rest: string): FanfoldError {
    return fault('bad-data', `${this.subject(index)} ${rest}`, { file: this.reading.file });
  }

  private warnOnce(code: string, index: number, rest: string): void {
    if (!this.warnings.some((each) => each.code === code))
      this.warnings.push(warning(code, `${this.subject(index)} ${rest}`, { file: this.reading.file }));
  }

  private mixtureAdvice(): string | undefined {
    const { layout, spec } = this.reading;
    return layout.alternatives && !spec.recordType
      ? 'If the file mixes kinds of records, set recordType and redefines.'
      : undefined;
  }

  private badNumber(index: number): FanfoldError {
    const { storage, bytes: size } = this.item;
    const { charset } = this.reading;
    const bytes = this.bytesAt(index);
    if (bytes.length < size && storage !== 'edited')
      return this.refusal(index, `is cut off: the record ends after ${bytes.length} of its ${size} bytes.`);
    const text = storage === 'packed' ? undefined : charset.decode(bytes);
    const shown = text === undefined || CONTROL.test(text) ? this.hexAt(index) : quoted(text);
    const isSpelled = /^ *[-+]?[\d.,]+ *[-+]? *$/.test(text ?? '');
    const spelling =
      storage === 'edited'
        ? 'Check its decimals, and set decimal if the mark is another.'
        : 'If it is written out, with a point, a sign or trailing blanks, set its storage to text.';
    const place = whereIs(this.places, index).record
      ? `Check the layout and recordLength. To see such values as they are, give it the format ${storage === 'packed' ? `B${Math.max(5, size)}` : `A${size}`} in fields.`
      : 'Check the layout, encoding and skipStart.';
    const advice = isSpelled ? spelling : (this.mixtureAdvice() ?? place);
    return this.refusal(
      index,
      `is ${shown}, which is not a ${storage === 'edited' ? 'valid' : storage} number. ${advice}`,
    );
  }

  private numbers(): Values {
    const { item, reading } = this;
    const { from, to } = this.places;
    const { format, storage } = item;
    const read = numberReader(reading.bytes, item, reading.charset, reading.conventions.isLittle(item));
    const [lowest, highest] =
      format.type === 'D'
        ? [FIRST_DAY, LAST_DAY]
        : format.type === 'T'
          ? [0, (LAST_DAY + 1) * TENTHS_PER_DAY - 1]
          : rangeOf(format);
    // An unsigned picture that holds a minus is more likely a wrong layout than a negative number.
    const least = item.sign === 'none' ? 0 : lowest;
    const [low, high] = [Number(least), Number(highest)];
    const values = new Float64Array(from.length);
    const wide = new Map<number, bigint>();
    let beyond = false;
    for (let i = 0; i < from.length; i++) {
      let value = read(from[i], to[i]);
      if (value === undefined) throw this.badNumber(i);
      if (typeof value === 'number' ? value < low || value > high : value < least || value > highest) {
        if (format.type === 'D' ? value === 0 : isFilled(reading.bytes, from[i], to[i], reading.charset.blank))
          value = NaN;
        else beyond = this.outOfRange(i, value);
      }
      values[i] = Number(value);
      if (typeof value === 'bigint' && !Number.isSafeInteger(values[i])) wide.set(i, value);
    }
    const exact = (value: number, i: number): bigint | null =>
      wide.get(i) ?? (Number.isNaN(value) ? null : BigInt(value));
    const vector = wide.size ? integers(Array.from(values, exact)) : doubles(values);
    if (!beyond || !isDecimal(format) || storage !== 'binary') return { format, vector };
    return { vector, format: { ...format, digits: String(magnitude(vector)).length - format.decimals } };
  }

  /** Only a binary number may be larger than its picture, as some compilers allow. */
  private outOfRange(index: number, value: number | bigint): true {
    if (this.warnings.length && String(value).length <= 38) return true;
    const { format, storage, sign } = this.item;
    const is = `is ${decimalText(BigInt(value), decimalsOf(format))}`;
    if (kindOf(format) !== 'exact')
      throw this.refusal(
        index,
        `${is}, which is not a Natural date or time. If it is in digits such as 20240131, set its storage.`,
      );
    if (sign === 'none' && value < 0)
      throw this.refusal(
        index,
        `${is}, but has no sign in the layout. If that is right, set its sign to trailing in fields.`,
      );
    if (storage !== 'binary' || !isDecimal(format) || String(value).length > 38)
      throw this.refusal(index, `${is}, which does not fit.`);
    this.warnOnce('beyond-picture', index, `${is}, which has more digits than that. Check the layout and byteOrder.`);
    return true;
  }

  private floats(): Vector {
    const { item, places } = this;
    const { bytes, conventions, charset } = this.reading;
    const read = floatReader(bytes, item.bytes, conventions.ibm, conventions.isLittle(item));
    const float = (from: number, i: number): number => {
      if (isFilled(bytes, from, places.to[i], charset.blank)) return NaN;
      if (places.to[i] - from < item.bytes) throw this.badNumber(i);
      const value = read(from);
      if (Number.isFinite(value)) return value;
      throw this.refusal(i, `is ${this.hexAt(i)}, which is not a number that fits. Check floats and byteOrder.`);
    };
    return doubles(Float64Array.from(places.from, float));
  }

  private characters(): (index: number) => string {
    const { charset, spec } = this.reading;
    const isWide = this.item.storage === 'utf16';
    const decode = isWide ? textDecoder(spec.byteOrder === 'little' ? 'utf-16le' : 'utf-16be') : charset.decode;
    const fallback = charset.guessed && !isWide ? textDecoder('windows-1252') : undefined;
    return (index) => {
      const bytes = this.bytesAt(index);
      if (isFilled(bytes, 0, bytes.length, charset.blank)) return '';
      const decoded = decode(bytes);
      const found = decoded ?? fallback?.(bytes);
      if (found === undefined)
        throw this.refusal(
          index,
          `is ${this.hexAt(index)}, which is not ${isWide ? 'UTF-16' : charset.name}. Check the layout and encoding.`,
        );
      const text = unpadded(found);
      if (CONTROL.test(text))
        this.warnOnce(
          'not-text',
          index,
          `is ${this.hexAt(index)}, which is not all text. ${this.mixtureAdvice() ?? 'Check the layout.'}`,
        );
      else if (decoded === undefined || (fallback && charset.ebcdic && !EBCDIC_INVARIANT.test(text)))
        this.warnOnce(
          'encoding-guessed',
          index,
          `is ${quoted(text)} in ${charset.ebcdic ? charset.name : 'windows-1252'}. Set encoding to confirm that, or to name another code page.`,
        );
      return text;
    };
  }

  stored(): Values {
    const { storage, format, bytes: size } = this.item;
    const texts = (textAt: (index: number) => string): Values => ({
      format,
      vector: codedTexts(this.reading.bytes, this.places, textAt),
    });
    const whole = (index: number): Uint8Array => {
      const bytes = this.bytesAt(index);
      if (bytes.length && bytes.length < size) throw this.badNumber(index);
      return bytes;
    };
    switch (storage) {
      case 'text':
      case 'utf16':
        return texts(this.characters());
      case 'bytes':
        return texts((index) => hexText(whole(index)));
      case 'logical':
        return texts((index) => {
          const [byte = this.reading.charset.blank] = whole(index);
          if (byte > 1 && byte !== this.reading.charset.blank)
            throw this.refusal(index, `is ${this.hexAt(index)}, which is neither true nor false.`);
          return ['false', 'true'][byte] ?? '';
        });
      case 'float':
        return { format, vector: this.floats() };
      default:
        return this.numbers();
    }
  }

  /** Reads each distinct stored value as the format that is declared for it. */
  converted({ format: stored, vector }: Values, format: Format): Vector {
    const { spec } = this.reading;
    return mapDistinct(vector, stored, format, (value): Value => {
      const typed = valueText(value, stored);
      const read = readValue(respelled(typed, stored, format, spec), format, spec.dates);
      const first = (): number => {
        let index = 0;
        while (valueAt(vector, index, stored) !== value) index++;
        return index;
      };
      if ('problem' in read) throw this.refusal(first(), `is ${quoted(typed)}, which ${read.problem}.`);
      if (read.cut && !this.warnings.some(({ code }) => code === 'time-cut'))
        this.warnOnce('time-cut', first(), 'is finer than a tenth of a second, which is cut.');
      return read.value;
    });
  }
}

export function readColumn(reading: Reading, { item, groups }: Leaf, places: Places): TypedColumn {
  const reader = new ColumnReader(reading, item, places);
  const stored = reader.stored();
  const format = item.declared ?? stored.format;
  const same = formatName(format) === formatName(stored.format) && item.storage !== 'bytes';
  return {
    field: { format, origin: 'declared', groups: groups.length ? groups : undefined, ...item.entry },
    vector: same ? stored.vector : reader.converted(stored, format),
    offsets: places.offsets,
    warnings: reader.warnings,
  };
}
