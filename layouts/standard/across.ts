// A field whose occurrences print across becomes a field for each of them, so the list needs no other rules.
import {
  type BreakLevel,
  fault,
  type FunctionValues,
  grouped,
  type Result,
  type ResultField,
  take,
  takeValues,
  type Values,
} from '../../core/index.ts';
import { firstOccurrence, goesAcross } from '../cells/occurrences.ts';

/** Columns for one field. More than these are no longer a page that anyone reads. */
export const MAX_ACROSS = 100;

export interface SpreadField extends ResultField {
  /** The repeating field that this column is a part of. */
  readonly whole?: ResultField;
  /** Which part, such as `(2)`. The column for the totals of all has none. */
  readonly subscripts?: string;
}

export interface SpreadTotal extends FunctionValues {
  readonly field: SpreadField;
  /** The total of all occurrences, which has the same records behind it. */
  readonly position?: number;
}

function column(field: ResultField, place: number, label: string, values: Values): SpreadField {
  const { heading, sequence } = field;
  return {
    ...field,
    whole: field,
    across: false,
    heading: heading.trim() && `${heading} (${label})`,
    // Stacked fields share a number, and so each of its parts.
    sequence: sequence && { ...sequence, number: sequence.number + place / (MAX_ACROSS + 1) },
    dimensions: values.offsets?.length,

    values: () => values,
  };
}

/** A column for each occurrence of the first dimension or, if that goes down, of the second. */
function occurrenceColumns(field: ResultField, dimension: 0 | 1): SpreadField[] {
  const { offsets = [], ...values } = field.values();
  const [outer, starts, inner] = [offsets.slice(0, dimension), offsets[dimension], offsets.slice(dimension + 1)];
  const firsts = starts.subarray(0, -1);
  const most = firsts.reduce((longest, first, list) => Math.max(longest, starts[list + 1] - first), 1);
  if (most > MAX_ACROSS) {
    const message = `${field.name} has up to ${grouped(most)} occurrences, but at most ${MAX_ACROSS} print across. Narrow them with occurrences, or print them down.`;
    throw fault('too-many-columns', message, { path: [...field.path, 'direction'] });
  }
  return Array.from({ length: most }, (_, n) => {
    const items = firsts.map((first, list) => (first + n < starts[list + 1] ? first + n : -1));
    const own = takeValues({ ...values, offsets: inner }, items);
    const rest = [...outer, ...(own.offsets ?? [])];
    const label = String(firstOccurrence(field, dimension) + n);
    const subscripts = dimension ? `(*,${label})` : `(${label})`;
    const spread = { ...column(field, n, label, { ...own, offsets: rest.length ? rest : undefined }), subscripts };
    return dimension ? spread : { ...spread, periodicGroup: undefined };
  });
}

/** Each occurrence's totals stand under it, and those of them all in a column after the last. */
export function withOccurrencesAcross(result: Result): Result {
  const wide = result.fields.filter(({ across, dimensions, sequence }) => across && dimensions && !sequence?.ownLine);
  if (!wide.length) return result;

  const totals = [...result.levels, result.grand].flatMap((level) => level?.functions ?? []);
  const spread = new Map(
    wide.map((field) => {
      const columns = occurrenceColumns(field, goesAcross(field, result) ? 0 : 1);
      if (columns.length === 1 || !totals.some((each) => each.field === field)) return [field, { columns }];
      const blank = take(field.values().vector, new Int32Array(result.count).fill(-1));
      return [field, { columns, all: column(field, MAX_ACROSS, 'all', { format: field.format, vector: blank }) }];
    }) as [ResultField, { columns: SpreadField[]; all?: SpreadField }][],
  );
  const spreadLevel = (level: BreakLevel): BreakLevel => ({
    ...level,
    functions: level.functions.flatMap((total, position): SpreadTotal[] => {
      const { columns = [total.field], all } = spread.get(total.field) ?? {};
      const { name, over } = total;
      const parts =
        over && all && name !== 'CNT'
          ? columns.map((field) => ({ ...over(field.values()), field, name, position }))
          : [];
      return [...parts, { ...total, field: all ?? columns[0], position }];
    }),
  });
  const fields = result.fields.flatMap((field) => {
    const { columns = [field], all = [] } = spread.get(field) ?? {};
    return columns.concat(all);
  });
  return {
    ...result,
    fields,
    levels: result.levels.map(spreadLevel),
    grand: result.grand && spreadLevel(result.grand),
  };
}
