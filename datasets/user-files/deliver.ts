// The state that a delivery leads to, as the whole of a file or at its end.
import {
  type Applied,
  decimalsOf,
  type Delivery,
  digitsOf,
  fault,
  type Format,
  formatName,
  kindOf,
  listed,
  MAX_DIGITS,
  named,
  type StoredField,
  type Vector,
} from '../../core/index.ts';
import { added, type Changed } from './change.ts';
import { type State } from './head.ts';
import { checkLayout, describedFields, sameNames, storedFields } from './layout.ts';
import { checkShape, converted, emptyVector, isEmptyAt, isHeldAlike, misfits, Problems } from './problems.ts';
import { readColumn, type Work } from './segments.ts';

export function checkDelivery({ layout, vectors, length }: Delivery): void {
  checkLayout(layout);
  layout.forEach((field, i) => checkShape(field, vectors[i], length));
}

function isBlank(vector: Vector): boolean {
  for (let row = 0; row < vector.values.length; row++) if (!isEmptyAt(vector, row)) return false;
  return true;
}

/** The least format that holds the values of both, if they differ only in size. */
function covering(own: Format, other: Format): Format | undefined {
  if (own.type === 'A' && other.type === 'A')
    return { type: 'A', length: own.length && other.length && Math.max(own.length, other.length) };
  if ([own, other].every(({ type }) => type === 'D' || type === 'T')) return { type: 'T' };
  if (kindOf(own) !== 'exact' || kindOf(other) !== 'exact') return undefined;
  const [digits, decimals] = [digitsOf, decimalsOf].map((size) => Math.max(size(own), size(other)));
  return digits + decimals > MAX_DIGITS ? own : { type: own.type === 'P' ? 'P' : 'N', digits, decimals };
}

function holds(field: StoredField, vector: Vector, from: Format): boolean {
  const problems = new Problems();
  const values = converted(vector, from, field, problems);
  const misfit = misfits(values, field.format);
  for (let row = 0; row < values.values.length; row++) if (!isEmptyAt(values, row) && misfit(row)) return false;
  return !problems.count;
}

async function withFormat({ blocks }: Work, state: State, column: number, format: Format): Promise<State> {
  const [own] = storedFields([state.fields[column]]);
  const fields = state.fields.with(column, { ...state.fields[column], format: formatName(format) });
  if (isHeldAlike(own.format, format)) return { ...state, fields };
  const segments = [];
  for (const segment of state.segments) {
    const vector = converted(
      await blocks.read([segment.columns[column]]),
      own.format,
      { ...own, format },
      new Problems(),
    );
    segments.push({ ...segment, columns: segment.columns.with(column, blocks.write(vector, own.unique)) });
  }
  return { ...state, fields, segments };
}

/** The format that a file's field has after an append; undefined if the delivered one is another layout's. */
async function formatAfter(
  work: Work,
  state: State,
  column: number,
  delivery: Delivery,
  place: number,
): Promise<Format | undefined> {
  const [[own], given, vector] = [
    storedFields([state.fields[column]]),
    delivery.layout[place],
    delivery.vectors[place],
  ];
  const [mayWiden, isLoose] = [state.loose.includes(own.name), delivery.loose?.includes(given.name)];
  if (formatName(own.format) === formatName(given.format) || (isLoose && isBlank(vector))) return own.format;
  const wider = covering(own.format, given.format);
  if (!mayWiden) return isLoose && wider ? own.format : undefined;
  if (wider) return holds(own, vector, given.format) ? own.format : wider;
  // A field that has never had a value took its format from nothing.
  return isBlank(await readColumn(work.blocks, state, column)) ? given.format : undefined;
}

/** The delivery follows the segments that are `kept`. The file's layout stays, except for sizes that follow the data. */
export async function appended(
  work: Work,
  file: string,
  before: State,
  delivery: Delivery,
  kept = before.segments,
): Promise<Changed | Applied> {
  const [differences, matched, problems] = [[] as string[], new Set<StoredField>(), new Problems()];
  const vectors = [];
  let state = { ...before, segments: kept };
  for (const [column, own] of storedFields(before.fields).entries()) {
    const given = named(own.name, delivery.layout, ({ name }) => name).find((field) => !matched.has(field));
    if (!given) {
      differences.push(`${own.name} is missing`);
      continue;
    }
    matched.add(given);
    if (given.unique && !own.unique) differences.push(`${own.name} is not unique in the file`);
    const place = delivery.layout.indexOf(given);
    const format = await formatAfter(work, before, column, delivery, place);
    if (!format) {
      differences.push(`${own.name} is ${formatName(given.format)} but ${formatName(own.format)} in the file`);
      continue;
    }
    if (formatName(format) !== formatName(own.format)) state = await withFormat(work, state, column, format);
    const vector = delivery.vectors[place];
    vectors.push(
      isBlank(vector)
        ? emptyVector(format, delivery.length)
        : converted(vector, given.format, { ...own, format }, problems),
    );
  }
  differences.push(
    ...delivery.layout.filter((field) => !matched.has(field)).map(({ name }) => `${name} is not in the file`),
  );
  if (differences.length) {
    const shown =
      differences.length > 12 ? [...differences.slice(0, 11), `${differences.length - 11} more`] : differences;
    const message = `These records have another layout than the user file ${file}: ${listed(shown, 'and')}. Replace the file, or write to another one.`;
    throw fault('layout-changed', message);
  }
  return problems.count ? problems.outcome : added(work, state, vectors);
}

/** The file takes the delivery's layout. Its keys and rules stay if the fields are the same and no others are given. */
export function replaced(work: Work, before: State, delivery: Delivery): Promise<Changed | Applied> {
  const hasRules = delivery.layout.some(({ key, unique, required }) => key || unique || required);
  const ruled = !hasRules && sameNames(before.fields, delivery.layout) ? before.fields : [];
  const layout = delivery.layout.map((field) => {
    const { key, unique, required } = named(field.name, ruled, ({ name }) => name).at(0) ?? field;
    return { ...field, key, unique, required };
  });
  const loose = layout.map(({ name }) => name).filter((name) => delivery.loose?.includes(name));
  return added(work, { fields: describedFields(layout), loose, segments: [] }, delivery.vectors);
}
