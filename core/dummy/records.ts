// Makes up the records of a transaction's files, so that its control fields have a few groups and its keys match.
import { type DataFile, type Field } from '../columns/catalog.ts';
import { inLists } from '../columns/occurrences.ts';
import { arrowTable, type Column, store } from '../columns/store.ts';
import { sequence, vectorOf } from '../columns/vector.ts';
import { type TransactionSpec } from '../document/schema.ts';
import { type BreakOn } from '../document/worksheet-codes.ts';
import { type Mention } from '../planning/scope.ts';
import { sliceCharacters } from '../values/characters.ts';
import { type Format, isNumeric } from '../values/format.ts';
import { readValue, type Value, valueText } from '../values/value.ts';
import { scopeOf, type Shape } from './shapes.ts';
import { drawn, dummyValue, type Wish } from './values.ts';

interface Control {
  readonly field: Field;
  readonly groups: number;
  readonly breakOn?: BreakOn;
  /** A value in each range or step, as it would be typed. */
  readonly typed: readonly string[];
}

interface Key {
  readonly from: Field;
  readonly to: Field;
  /** The place of the file that has `to`. */
  readonly file: number;
  readonly isLink: boolean;
  readonly many: boolean;
  readonly positions?: readonly number[];
}

/** What a transaction does with the fields of its files. */
interface Roles {
  /** The outermost first. */
  readonly controls: readonly Control[];
  readonly keys: readonly Key[];
  readonly cutUp: readonly (Field | undefined)[];
}

const [LEAST_RECORDS, LEAST_LINKED, MOST_RECORDS, LOOKUP_KEYS] = [24, 6, 96, 6];

function rolesOf(shapes: readonly Shape[], spec: TransactionSpec): Roles {
  const { worksheet = [], tabular, link, lookups = [] } = spec;
  const scope = scopeOf(shapes, spec);
  const find = (name: string, among?: Mention['among']): Field | undefined => {
    // A name that both ends of a link have is the first end.
    const firstEnds = shapes.map((_, last) => scope.resolve({ name, among: among ?? (({ file }) => file === last) }));
    const entry = firstEnds.find((each) => !('severity' in each));
    const { file = -1, name: own } = entry && !('severity' in entry) ? entry : { name };
    return shapes[file]?.fields.find((field) => field.name === own);
  };
  const keys = [...(link ? [{ ...link, many: true }] : []), ...lookups].flatMap((join, i): Key[] => {
    const [from, to] = [find(join.from, ({ file = 0 }) => file <= i), find(join.to, ({ file }) => file === i + 1)];
    const [isLink, many] = [Boolean(link) && !i, Boolean(join.many)];
    return from && to ? [{ from, to, file: i + 1, isLink, many, positions: join.positions }] : [];
  });
  const across = tabular?.across ?? (tabular?.analyze === undefined ? undefined : { field: tabular.analyze });
  const breaking = worksheet
    .filter(({ sort }) => sort?.control)
    .sort((a, b) => (a.sort?.level ?? 0) - (b.sort?.level ?? 0));
  const axes = tabular ? [...(tabular.control ?? []), ...(across ? [across] : [])] : breaking;
  const controls = axes.flatMap((axis, depth): Control[] => {
    const field = find(worksheet.find((row) => row.field === axis.field)?.of ?? axis.field);
    const ranges = (axis === across && tabular?.ranges) || [];
    const { increment = '', from = '0' } = axis as { increment?: string; from?: string };
    const typed = ranges.length
      ? ranges.map(([low, high]) => (low === '*' ? high : low))
      : [1, 2, 3, 4].flatMap((step) => (increment ? String(Number(from) + step * Number(increment)) : []));
    const groups = ranges.length || (axis === across ? 4 : depth ? 2 : 3);
    return field ? [{ field, groups, typed, breakOn: axis.breakOn }] : [];
  });
  const cutUp = worksheet.flatMap(({ of, define }) =>
    of !== undefined && define && (isNumeric(define) || define.type === 'D') ? [find(of)] : [],
  );
  return { controls, keys, cutUp };
}

/** A value in another format, if it fits that. */
function converted(text: string, format: Format): Value | undefined {
  const reading = readValue(text, format);
  return 'value' in reading ? reading.value : undefined;
}

function keyIn({ from, to, positions }: Key, value: Value): Value | undefined {
  const text = valueText(value, from.format);
  return converted(positions ? sliceCharacters(text, positions[0] - 1, positions[1]) : text, to.format);
}

function columnOf({ format, dimensions = 0 }: Field, length: number, valueOf: (n: number) => Value): Column {
  const offsets: Int32Array[] = [];
  let items = length;
  // The number of occurrences depends on the place alone, so the members of a periodic group agree.
  for (let dimension = 0; dimension < dimensions; dimension++) {
    let start = 0;
    offsets.push(sequence(items + 1).map((list) => (start += list && 1 + (list % (dimension ? 2 : 3)))));
    items = start;
  }
  const values = Array.from({ length: items }, (_, n) => valueOf(n));
  return inLists(store(vectorOf(values, format), format), offsets);
}

function fileOf({ fields, groups, derived }: Shape, length: number, columns: readonly Column[]): DataFile {
  const names = fields.map(({ name }) => name);
  const read: DataFile['read'] = (wanted) => {
    const places = wanted.map((name) => names.indexOf(name));
    const own = places.map((at) => columns[at]);
    const plain = places.map((at) => ({ ...fields[at], warnings: undefined }));
    return Promise.resolve({ table: arrowTable(wanted, own, length), fields: plain, warnings: [] });
  };
  return { names, groups, derived, detected: {}, read };
}

/** A file for each shape. Amounts have at most `digits` digits before the point. */
export function dummyFiles(shapes: readonly Shape[], spec: TransactionSpec, digits: number): DataFile[] {
  const { controls, keys, cutUp } = rolesOf(shapes, spec);
  const made = new Map<Field, Value[]>();

  const maker = (field: Field, own: readonly Control[]): ((n: number) => Value) => {
    const [control, leads] = [own.find((each) => each.field === field), keys.filter(({ from }) => from === field)];
    const wish: Wish = {
      ...field,
      digits,
      distinct: Boolean(control ?? leads.length),
      breakOn: control?.breakOn,
      digitsOnly: cutUp.includes(field),
    };
    const before = own.slice(0, control && own.indexOf(control)).reduce((all, { groups }) => all * groups, 1);
    return (n) => {
      let rank = n;
      if (control && !leads.some(({ isLink }) => isLink)) rank = Math.floor(n / before) % control.groups;
      else if (leads.length && !leads.some(({ isLink }) => isLink))
        rank = n < LOOKUP_KEYS ? n : drawn(`${field.name} ${n}`) % LOOKUP_KEYS;
      const value = converted(control?.typed.at(rank) ?? '', field.format) ?? dummyValue(wish, rank);
      const narrower = leads.find((key) => keyIn(key, value) === undefined)?.to.format;
      if (!narrower) return value;
      return converted(valueText(dummyValue({ ...wish, format: narrower }, rank), narrower), field.format) ?? value;
    };
  };

  return shapes.map((shape, file) => {
    const key = keys.find((each) => each.file === file);
    const own = controls.filter(({ field }) => shape.fields.includes(field) && field !== key?.to);
    const cells = own.reduce((all, { groups }) => all * groups, 1);
    const matches = [...new Set(key && made.get(key.from))].flatMap((value, i) =>
      Array.from({ length: key?.many ? 2 + ((2 * i) % 3) : 1 }, () => (key && keyIn(key, value)) ?? null),
    );
    // The odd records at the end make the groups differ in size.
    const usual = spec.link ? Math.max(LEAST_LINKED, cells) : Math.max(LEAST_RECORDS, 2 * cells) + (cells >> 1);
    const length = key ? matches.length : Math.min(MOST_RECORDS, usual);
    const columns = shape.fields.map((field) => {
      const [values, make] = [[] as Value[], maker(field, own)];
      made.set(field, values);
      return columnOf(field, length, (n) => (values[n] = field === key?.to ? matches[n % length] : make(n)));
    });
    return fileOf(shape, length, columns);
  });
}
