// Random tables, against a model that filters the records again for every single figure.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { json, report } from '../support/run.ts';

const FUNCTIONS = ['CNT', 'SUM', 'TOT', 'AVG', 'MIN', 'MAX', 'NCNT', 'NAVG', 'NMIN', 'OLD'];
const maybe = (values) => fc.option(values, { freq: 8 });
const record = (scale) =>
  fc.record({
    T: maybe(fc.constantFrom('ab', 'ac', 'b', 'bd', 'c')),
    N: maybe(fc.integer({ min: -12, max: 25 })),
    X: maybe(fc.integer({ min: -3, max: 9 })),
    V: maybe(fc.oneof(fc.constant(0n), fc.bigInt({ min: -999n * scale, max: 999n * scale }))),
  });
const axis = fc.oneof(
  fc.record({ field: fc.constant('T'), chars: fc.constant(1), descending: fc.boolean() }, { requiredKeys: ['field'] }),
  fc.record({ field: fc.constantFrom('N', 'X'), descending: fc.boolean() }),
  fc.record(
    { field: fc.constant('N'), increment: fc.integer({ min: 1, max: 9 }), from: fc.integer({ min: -20, max: 30 }) },
    { requiredKeys: ['field', 'increment'] },
  ),
);
const ranges = fc
  .tuple(fc.uniqueArray(fc.integer({ min: -4, max: 10 }), { minLength: 2, maxLength: 10 }), fc.boolean(), fc.boolean())
  .map(([ends, open, backwards]) => {
    const sorted = ends.toSorted((a, b) => a - b);
    const pairs = sorted.flatMap((end, i) => (i % 2 ? [[i === 1 && open ? '*' : sorted[i - 1], end]] : []));
    return backwards ? pairs.toReversed() : pairs;
  });
const tables = fc.record({
  records: fc
    .constantFrom(1n, 10n ** 13n, 10n ** 25n)
    .chain((scale) => fc.array(record(scale), { maxLength: 40, size: 'max' })),
  control: fc.array(axis, { maxLength: 4 }),
  columns: fc.oneof(fc.record({ across: axis }), fc.record({ across: fc.constant({ field: 'X' }), ranges })),
  includeZeros: fc.boolean(),
});

function decimal(units, places) {
  if (units === undefined) return null;
  const digits = String(units < 0n ? -units : units).padStart(places + 1, '0');
  return `${units < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

function figures(own, soFar) {
  const sum = (values) => values.reduce((a, b) => a + b, 0n);
  const [all, nonZero] = [own.map(({ V }) => V), own.map(({ V }) => V).filter(Boolean)];
  const sorted = (values) => values.toSorted((a, b) => (a < b ? -1 : 1));
  const mean = (values) => {
    const [total, count] = [sum(values), BigInt(values.length)];
    return count ? decimal((20n * total + (total < 0n ? -count : count)) / (2n * count), 2) : null;
  };
  return {
    CNT: all.length,
    SUM: decimal(sum(all), 1),
    TOT: decimal(sum(soFar.map(({ V }) => V)), 1),
    AVG: mean(all),
    MIN: decimal(sorted(all)[0], 1),
    MAX: decimal(sorted(all).at(-1), 1),
    NCNT: nonZero.length,
    NAVG: mean(nonZero),
    NMIN: decimal(sorted(nonZero)[0], 1),
    OLD: decimal(all.at(-1), 1),
  };
}

function model({ records, control, columns: { across, ranges }, includeZeros }) {
  const keyOf = ({ field, chars, increment, from }, { [field]: value }) => {
    if (value === null || field === 'T') return value && value.slice(0, chars);
    const start = from ?? Math.min(...records.flatMap((each) => each[field] ?? []));
    return increment ? start + Math.floor((value - start) / increment) * increment : value;
  };
  const order =
    ({ descending }) =>
    (a, b) =>
      (a === b ? 0 : a === null || (b !== null && a < b) ? -1 : 1) * (descending ? -1 : 1);
  const rangeOf = ({ X }) =>
    ranges.find(([low, high]) => X !== null && (low === '*' || X >= low) && X <= high)?.join('-');
  const placed = records.map((each) => ({
    V: each.V,
    keys: control.map((own) => keyOf(own, each)),
    column: ranges ? rangeOf(each) : keyOf(across, each),
  }));
  const inRange = placed.filter(({ column }) => column !== undefined);
  const counted = inRange.filter(({ V }) => V !== null && (V || includeZeros));
  const columns =
    ranges?.map((pair) => pair.join('-')) ?? [...new Set(counted.map(({ column }) => column))].sort(order(across));
  const text = (key) => (key === null ? null : String(key));
  const [cells, breaks, seen] = [[], [], []];
  const visit = (own, keys) => {
    const depth = keys.length;
    if (depth === control.length) seen.push(...own);
    else
      for (const key of [...new Set(own.map((each) => each.keys[depth]))].sort(order(control[depth])))
        visit(
          own.filter((each) => each.keys[depth] === key),
          [...keys, text(key)],
        );
    const byColumn = columns.flatMap((column) => {
      const [here, soFar] = [own, seen].map((list) => list.filter((each) => each.column === column));
      return here.length ? { label: text(column), values: { V: figures(here, soFar) } } : [];
    });
    const isRow = depth === control.length;
    if (isRow) cells.push(...byColumn.map(({ label, values }) => [...keys, label, ...Object.values(values.V)]));
    breaks.push({
      level: depth || 'grand',
      keys,
      values: { V: figures(own, seen) },
      columns: isRow && depth ? undefined : byColumn,
    });
  };
  visit(counted, []);
  const empty = inRange.filter(({ V }) => V === null).length;
  const leftOut = { outside: records.length - inRange.length, empty, zeros: inRange.length - counted.length - empty };
  return { cells, breaks, tabular: { columns: columns.map(text), leftOut } };
}

function notebook({ records, control, columns, includeZeros }, functions, options) {
  const lines = records.map(({ T, N, X, V }) => `${[T, N, X, decimal(V ?? undefined, 1), 'x'].join()}\n`);
  const fields = Object.entries({ T: 'A2', N: 'N2', X: 'N1', V: 'N30.1' }).map(([name, format]) => ({ name, format }));
  const tabular = { control, analyze: 'V', functions, includeZeros, ...columns };
  return [{ F: { csv: `T,N,X,V,Z\n${lines.join('')}`, header: true, footer: 0, fields } }, { tabular, options }];
}

test('every cell, subtotal and total is that of its records', async () => {
  const property = fc.asyncProperty(tables, async (table) => {
    const { records, breaks, tabular, warnings } = await json(...notebook(table, FUNCTIONS));
    const expected = model(table);
    expect({
      cells: records.map(Object.values),
      breaks: breaks.map((each) => ({ ...each, keys: Object.values(each.keys) })),
      tabular,
    }).toEqual(expected);
    expect(warnings.map(({ code }) => code)).toEqual(expected.tabular.leftOut.outside ? ['outside-ranges'] : []);
  });
  await fc.assert(property, { seed: 15, numRuns: 250 });
});

test('pages of any size print each of those figures once, and keep to their size', async () => {
  const sizes = fc.record({ lineSize: fc.integer({ min: 100, max: 140 }), pageSize: fc.integer({ min: 14, max: 40 }) });
  const property = fc.asyncProperty(
    tables,
    sizes,
    fc.constantFrom(['SUM'], ['SUM', 'MAX']),
    async (table, options, functions) => {
      const text = await (await report(...notebook(table, functions, options))).text();
      const { cells, breaks } = model(table);
      const rows = table.control.length ? cells.map((cell) => cell.slice(-FUNCTIONS.length)) : [];
      const totals = breaks
        .flatMap((each) => [each, ...(each.columns ?? [])])
        .map(({ values }) => Object.values(values.V));
      const expected = [...rows, ...(cells.length ? totals : [])].flatMap((own) =>
        functions.map((name) => own[FUNCTIONS.indexOf(name)]),
      );
      expect((text.match(/-?[\d,]+\.\d/g) ?? []).map((each) => each.replaceAll(',', '')).sort()).toEqual(
        expected.sort(),
      );
      for (const page of text.split('\f')) {
        expect(page.trimEnd().split('\n').length).toBeLessThanOrEqual(options.pageSize);
        expect(Math.max(...page.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(options.lineSize);
      }
    },
  );
  await fc.assert(property, { seed: 15, numRuns: 120 });
});
