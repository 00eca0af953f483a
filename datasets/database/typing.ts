import {
  counted,
  type Diagnostic,
  type Dictionary,
  FanfoldError,
  type FileSpec,
  type Format,
  grouped,
  MAX_DIGITS,
  parseDecimal,
  warning,
} from '../../core/index.ts';
import { typeColumn, type TypedColumn } from '../fields/convert.ts';
import { textFormat } from '../fields/infer.ts';
import { type FetchedColumn } from './fetched.ts';

const ISO_DATE = /^\d{4}-\d\d-\d\d/;

/** The exact format that holds every one of these numbers or, if there is none, F8. */
function numberFormat({ texts }: Dictionary, leastDecimals = 0): Format {
  let [digits, decimals] = [1, leastDecimals];
  for (const text of texts.slice(1)) {
    const decimal = /^-?\d+$/.test(text) ? { units: text, scale: 0 } : parseDecimal(text);
    const { units = '', scale = Infinity } = decimal ?? {};
    digits = Math.max(digits, String(units).replace('-', '').length - scale);
    decimals = Math.max(decimals, scale);
  }
  return digits + decimals <= MAX_DIGITS ? { type: 'N', digits, decimals } : { type: 'F', bytes: 8 };
}

/** Undefined leaves it to the inference that text files get. */
function ownFormat({ column: { holds, decimals }, met }: FetchedColumn, dictionary: Dictionary): Format | undefined {
  if (typeof holds !== 'string') return holds;
  if (holds === 'numbers' || (met.number && !met.text)) return numberFormat(dictionary, decimals);
  // SQLite has no type for dates. Any other text stays text, whatever it looks like.
  const isText = holds === 'text' && !met.number && dictionary.texts.some((text) => text && !ISO_DATE.test(text));
  return isText ? textFormat(dictionary) : undefined;
}

export interface ColumnSetting {
  readonly name: string;
  readonly declared?: Format;
  readonly spec: FileSpec;
  /** What diagnostics call the table or the query. */
  readonly file: string;
  readonly numbers?: Int32Array;
}

export function typeFetched(
  fetched: FetchedColumn,
  { name, declared, spec, file, numbers }: ColumnSetting,
): TypedColumn {
  const { column, met, notFinite } = fetched;
  const texts = { kind: 'text', values: fetched.codes.all, dictionary: fetched.builder.finish() } as const;
  const offsets = column.list ? fetched.offsets.all : undefined;
  const recordOf = (position: number): string => {
    const row = offsets ? offsets.findLastIndex((start) => start <= position) : position;
    return `record ${grouped(numbers?.[row] ?? row + 1)}`;
  };
  const format = declared ?? ownFormat(fetched, texts.dictionary);
  // The database's own numbers are written with a point, whatever its texts use.
  const hasNumbers =
    met.number || !(typeof column.holds === 'string' ? column.holds !== 'numbers' : column.holds.type === 'A');
  const spelling = { dates: spec.dates, decimal: hasNumbers ? ('.' as const) : spec.decimal };
  let typed: TypedColumn;
  let faulty = 0;
  try {
    typed = typeColumn({ name, texts, declared: format, spelling, placeOf: (at) => ((faulty = at), { file }) });
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    const renumbered = (each: Diagnostic): Diagnostic => ({
      ...each,
      message: each.message.replace(/record [\d,]*\d/, recordOf(faulty)),
    });
    throw new FanfoldError(thrown.diagnostics.map(renumbered));
  }

  const warnings = [...typed.warnings];
  if (notFinite.length) {
    const message = `${name} has NaN or infinity in ${counted(notFinite.length, 'value')}, first in ${recordOf(notFinite.all[0])}. These are read as empty.`;
    warnings.push(warning('not-finite', message, { file }));
  }
  if (!declared && format?.type === 'F' && typeof column.holds === 'string') {
    const message = `${name} needs more than ${MAX_DIGITS} digits, so it is read as F8, which is not exact. Round it in sql, or declare F8.`;
    warnings.push(warning('not-exact', message, { file }));
  }
  const garbled =
    column.holds === 'text' || column.holds === 'any'
      ? texts.dictionary.texts.findIndex((text) => text.includes('\ufffd'))
      : -1;
  if (garbled >= 0) {
    const message = `${name} has text that is not UTF-8, as in ${recordOf(texts.values.indexOf(garbled))}. Its odd bytes are read as \ufffd.`;
    warnings.push(warning('bad-encoding', message, { file }));
  }
  const field = format && !declared ? { format, origin: 'inferred' as const } : typed.field;
  return { ...typed, field: { ...field, description: column.description }, offsets: offsets && [offsets], warnings };
}
