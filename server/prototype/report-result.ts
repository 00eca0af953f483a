// Turns a program's report into the columns that every layout and data format is made from.
import * as core from '../../core/index.ts';
import { Decimal, decimal } from './decimal.ts';
import { type Column, type EndedGroup, type Report } from './report.ts';
import { toStored, type Value, type Values } from './value.ts';

const PAGE_VARIABLES = new Map<string, 'number' | 'count'>([
  ['*PAGE-NUMBER', 'number'],
  ['*PAGE-COUNT', 'count'],
]);

/** The format grows until it holds them all. */
function columnOf(given: readonly (Values | undefined)[], least: core.Format, dimensions = 0): core.Values {
  const offsets: Int32Array[] = [];
  let items = given;
  while (offsets.length < dimensions) {
    const lists = items.map((each) => (Array.isArray(each) ? (each as Values[]) : each === undefined ? [] : [each]));
    const starts = new Int32Array(lists.length + 1);
    lists.forEach((list, i) => (starts[i + 1] = starts[i] + list.length));
    offsets.push(starts);
    items = lists.flat();
  }
  const finest = items.reduce((most, item) => (item instanceof Decimal ? Math.max(most, item.scale) : most), 0);
  const format = core.isDecimal(least) ? { ...least, decimals: Math.max(least.decimals, finest) } : least;
  const stored = items.map((item) => toStored((item ?? '') as Value, format));
  return {
    ...core.fitted({ format, vector: core.vectorOf(stored, format) }),
    offsets: dimensions ? offsets : undefined,
  };
}

function functionFormat(name: core.SystemFunction, format: core.Format, legacy = false): core.Format {
  if (name === 'CNT' || name === 'NCNT') return { type: 'I', bytes: 4 };
  if (!/SUM|TOT|AVG/.test(name)) return format;
  if (format.type === 'F') return { type: 'F', bytes: 8 };
  // A column without a single value is text, and may still be added up.
  const exact = core.isNumeric(format) ? format : ({ type: 'N', digits: 1, decimals: 0 } as const);
  if (!name.endsWith('AVG')) return core.isDecimal(exact) ? exact : { type: 'I', bytes: 8 };
  return { type: 'N', digits: core.digitsOf(exact), decimals: Math.max(legacy ? 0 : 2, core.decimalsOf(exact)) };
}

function fieldsOf({ settings, records }: Report): Map<string, core.ResultField> {
  let last = 0;
  const sequenceOf = ({ seq = last + 1 }: Column): core.Sequence => {
    const read = core.readSequence(String(seq));
    if ('problem' in read) throw new TypeError(`The seq ${seq} ${read.problem}`);
    if (!read.ownLine) last = Math.max(last, read.number);
    return read;
  };
  const entries = Object.entries(settings.columns).map(([key, column]): [string, core.ResultField] => {
    const { field, name = field.name, heading = name, hidden } = column;
    const given = records.map((record) => (Object.hasOwn(record, key) ? record[key] : undefined));
    // A record of a flattened report has one occurrence of a repeating field.
    const depth = (each: unknown): number => (Array.isArray(each) ? 1 + Number(each.some(Array.isArray)) : 0);
    const dimensions = given.reduce((most, each) => Math.max(most, depth(each)), 0);
    const values = columnOf(given, field.format, dimensions);
    const sequence = hidden ? undefined : sequenceOf(column);
    const shape = { format: values.format, dimensions: dimensions || undefined, page: PAGE_VARIABLES.get(field.name) };
    const mask =
      column.mask !== undefined && column.maskGrows
        ? (core.grownMask(column.mask, values) ?? column.mask)
        : column.mask;
    const periodicGroup = column.group && `${column.group} ${column.firstOccurrences?.[0] ?? 1}`;
    return [
      key,
      {
        ...column,
        ...shape,
        mask,
        periodicGroup,
        groupName: column.group,
        name,
        heading,
        sequence,
        path: [],
        values: () => values,
      },
    ];
  });
  return new Map(entries);
}

function levelOf(
  level: core.BreakLevel['level'],
  groups: readonly EndedGroup[],
  fields: ReadonlyMap<string, core.ResultField>,
  legacy?: boolean,
): core.BreakLevel {
  const starts = new Int32Array(groups.length + 1);
  groups.forEach(({ count }, i) => (starts[i + 1] = starts[i] + count));
  const functions = [...fields].flatMap(([key, field]) => {
    const own = groups.map(({ totals }) => (Object.hasOwn(totals, key) && totals[key]) || {});
    const names = new Set(own.flatMap((each) => Object.keys(each) as core.SystemFunction[]));
    return [...names].map((name): core.FunctionValues => {
      const values = own.map(({ [name]: value }) => (typeof value === 'number' ? decimal(value) : value));
      return { ...columnOf(values, functionFormat(name, field.format, legacy)), field, name };
    });
  });
  return { level, starts, functions };
}

export function resultOfReport(report: Report, run: Pick<core.Result, 'now' | 'inputs' | 'warnings'>): core.Result {
  const { name, title, selection = '', vertical, summary = false, options = {}, columns } = report.settings;
  const fields = fieldsOf(report);
  const levels = [...fields].flatMap(([key, field]): core.BreakLevel[] => {
    const { level, breakOn } = columns[key];
    if (level === undefined) return [];
    const groups = report.groups.get(key) ?? [];
    const format = breakOn === undefined ? field.format : core.cutter(field.format, breakOn)[0];
    const keys = columnOf(
      groups.map((group) => group.key),
      format,
    );
    return [{ ...levelOf(level, groups, fields, options.legacy), control: { ...keys, field, breakOn } }];
  });
  const count = summary ? (report.grand?.count ?? levels.at(0)?.starts.at(-1) ?? 0) : report.records.length;
  const uneven = levels.find(({ starts }) => starts.at(-1) !== count);
  if (uneven)
    throw new TypeError(`Expected the groups of level ${uneven.level} to hold the report's ${count} records.`);
  const grand = levelOf('grand', [{ totals: {}, ...report.grand, count }], fields, options.legacy);
  const result: core.Result = {
    ...run,
    transaction: name,
    path: [],
    title,
    selection,
    options,
    type: vertical ? 'vertical' : 'list',
    summary,
    fields: [...fields.values()].filter(({ sequence }) => sequence),
    count,
    funnel: [],
    origins: () => [],
    levels: levels.sort((a, b) => Number(a.level) - Number(b.level)),
    grand: grand.functions.length ? grand : undefined,
    editable: [],
    withChanges: () => result,
    only: () => {
      throw new Error('A program does not burst its report.');
    },
  };
  return result;
}
