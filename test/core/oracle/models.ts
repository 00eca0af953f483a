// Random files and transactions, in the form that the oracle reads.
import fc from 'fast-check';
import { spelled } from './fraction.ts';
import { decimalsOf, digitsOf } from './values.ts';

export const pick = fc.constantFrom;
export const list = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });
export const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
export const sometimes = (arbitrary, odds = 3) => weighted([odds, pick(undefined)], [1, arbitrary]);
const orEmpty = (arbitrary) => weighted([6, arbitrary], [1, pick('')]);
export const node = (op, ...parts) => fc.tuple(Array.isArray(op) ? pick(...op) : pick(op), ...parts);
export const record = (shape) => fc.record(shape, { noNullPrototype: true });

/** The formats of the files' numbers and of the user fields. */
export const SIZES = {
  small: { files: ['N1', 'N3', 'N3.2', 'P2.3', 'N0.2'], users: ['N9.2', 'N12', 'N7.4', 'N4.1', 'N20.7'] },
  'near 2^53': {
    files: ['N16', 'N14.2', 'N8', 'N6.2', 'N15', 'N9.7'],
    users: ['N16', 'N17.2', 'N34', 'N32.4', 'N36.1'],
  },
  'up to 38 digits': {
    files: ['N19', 'N30.7', 'N38', 'N1.18', 'N3.2', 'N12.6'],
    users: ['N38', 'N36.2', 'N31.7', 'N20.18'],
  },
};

export function number(format) {
  const most = 10n ** BigInt(digitsOf(format) + decimalsOf(format)) - 1n;
  const edges = [2n ** 53n, 2n ** 52n, 94_906_266n, 2n ** 31n, 2n ** 63n, 2n ** 64n, most, most / 2n].filter(
    (edge) => edge <= most,
  );
  const edge = fc
    .tuple(pick(...edges), fc.bigInt(-2n, 2n), pick(1n, 1n, -1n))
    .map(([at, off, sign]) => sign * (at + off > most ? most : at + off));
  return orEmpty(
    fc
      .oneof(fc.bigInt(-5n, 5n), fc.bigInt(-most, most), edge)
      .map((units) => spelled([units, 10n ** BigInt(decimalsOf(format))], decimalsOf(format))),
  );
}

const word = pick('a', 'A', 'ab', 'Ab', 'b', 'é', 'e', "o'k", 'a b', 'Z', '😀a', ' a', 'b ', '10', '9');
const key = pick('a', 'A', 'b', 'é', 'b ');
const day = pick('2023-12-31', '2024-01-01', '2024-01-07', '2024-02-29', '2024-03-31', '2024-04-01', '1969-12-31');
const constant = node('number', pick('0', '1', '2', '3', '7', '-1', '0.5', '0.005', '1.19', '100', '-2.50'));
const fieldOf = (names) => node('field', pick(...names));

function arithmetic(names, depth, operators) {
  const operand = weighted([12, fieldOf(names.number)], [5, constant]);
  if (!depth) return operand;
  const inner = arithmetic(names, depth - 1, operators);
  const tree = weighted(
    [2, operand],
    [6, node(operators, inner, inner)],
    [2, node(['ABS', 'SGN', 'INT', 'FRAC', 'negative'], inner)],
  );
  return depth < 3 ? tree : weighted([12, tree], [1, node('between', fieldOf(names.date), fieldOf(names.date))]);
}

function condition(names, operators) {
  const variant = fc.nat(2);
  const comparison = (subject, operand, ...more) => {
    const test = weighted(
      [3, node('=', operand)],
      [3, node('THRU', operand, operand)],
      [1, node('EMPTY', pick('EMPTY', "''"))],
      ...more,
    );
    return fc.oneof(
      node(['<', '<=', '>', '>='], subject, operand, variant),
      node(['any', 'none'], subject, list(test, 1, 3), variant),
    );
  };
  const text = fc.oneof(node('text', word), fieldOf(names.text));
  const pattern = fc.oneof(node('SCAN', text), node('MASK', node('text', pick('.', '.b', 'a.', '..k', '.a'))));
  const simple = weighted(
    [4, comparison(arithmetic(names, 1, operators), arithmetic(names, 1, ['+', '-', '*']))],
    [3, comparison(fieldOf(names.text), text, [4, pattern])],
    [1, node('ST', fieldOf(names.text), text, variant)],
    [2, comparison(fieldOf(names.date), fc.oneof(node('date', day), fieldOf(names.date)))],
  );
  const compound = (part) =>
    weighted([4, part], [1, node('AND', part, part)], [2, node('OR', part, part)], [1, node('NOT', part)]);
  return compound(compound(simple));
}

function assignment(names) {
  const part = fc.oneof(node('text', word), fieldOf([...names.text, ...names.number, ...names.date]));
  return weighted(
    [7, fc.tuple(pick('U', 'V', 'U', 'V', 'Y'), arithmetic(names, 3, ['+', '-', '*', '/']), fc.boolean())],
    [1, fc.tuple(pick('U'), node('+', fieldOf(['U']), fieldOf(names.number)))],
    [2, fc.tuple(pick('W', 'W', 'S'), fc.oneof(fieldOf(names.text), node('join', list(part, 2, 3))))],
    [
      1,
      fc.tuple(
        pick('DUE'),
        fc.oneof(
          fieldOf(names.date),
          node('later', fieldOf(names.date), fc.oneof(fieldOf(['K']), node('number', pick('1', '-366')))),
        ),
      ),
    ],
  );
}

function logic(names) {
  const [test, some] = [condition(names, ['+', '-', '*', '/']), (least) => list(assignment(names), least, 2)];
  return weighted(
    [4, record({ condition: test, then: some(1), otherwise: some(0) })],
    [1, record({ condition: test, then: pick([]), otherwise: some(1) })],
    [4, record({ condition: test, verdict: pick('ACCEPT', 'REJECT') })],
    [
      1,
      record({
        condition: node('AND', node('>', fieldOf(['ID']), node('number', pick('2', '5'))), test),
        verdict: pick('STOP'),
      }),
    ],
  );
}

function file(columns, least, most) {
  const part = (i) => Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column[i]]));
  return list(record(part(1)), least, most).map((rows) => ({
    formats: part(0),
    rows: rows.map((row, i) => ('ID' in row ? { ...row, ID: String(i + 1) } : row)),
  }));
}

function reportShape(names) {
  const any = ['CNT', 'MIN', 'MAX', 'NCNT', 'NMIN', 'OLD'];
  const sort = (fields, breakOn) =>
    record({
      field: pick(...fields),
      control: pick(true, true, false),
      descending: fc.boolean(),
      breakOn: sometimes(breakOn, 2),
    });
  const sorts = weighted(
    [3, sort(['G', 'K'], pick(undefined))],
    [1, sort(names.text, pick(1, 2))],
    [1, sort(names.number, pick(undefined))],
    [1, sort(names.date, pick('year', 'quarter', 'month', 'week', 'day', 6))],
  );
  const functions = weighted(
    [3, fc.tuple(pick(...names.number), pick([...any, 'SUM', 'TOT', 'AVG', 'NAVG']))],
    [1, fc.tuple(pick(...names.text, ...names.date), pick(any))],
  );
  return {
    sorts: fc
      .uniqueArray(sorts, { maxLength: 3, selector: ({ field }) => field })
      .map((all) => all.map((each) => (each.control ? each : { ...each, breakOn: undefined }))),
    functions: list(functions, 1, 3).map(Object.fromEntries),
    summary: pick(false, false, false, true),
    limit: sometimes(fc.nat(12), 6),
    top: sometimes(fc.nat(8), 6),
  };
}

function model([x, y, z], [u, v], [linked, looked, chained]) {
  const id = orEmpty(pick('0', '1', '2', '3'));
  const files = {
    F: file(
      {
        ID: ['N3', pick('')],
        K: ['N2', id],
        G: ['A3', orEmpty(key)],
        S: ['A5', orEmpty(word)],
        X: [x, number(x)],
        Y: [u, number(y).map((text) => (decimalsOf(y) > decimalsOf(u) || digitsOf(y) > digitsOf(u) ? '' : text))],
        Z: [y, number(y)],
        DAY: ['D', orEmpty(day)],
      },
      4,
      14,
    ),
  };
  if (linked) files.L = file({ LK: ['N2.1', orEmpty(pick('0', '1.0', '2', '3', '1.5'))], LX: [z, number(z)] }, 3, 7);
  if (looked) files.M = file({ MK: ['A2', orEmpty(key)], MN: ['N1', id], MX: [y, number(y)] }, 0, 7);
  if (looked && chained) files.P = file({ PK: ['N4', id], PT: ['A4', orEmpty(word)] }, 2, 6);
  const read = {
    number: ['X', 'Z', 'X', 'Y', 'K', 'GIVEN', 'YEAR', ...(files.L ? ['LX'] : []), ...(files.M ? ['MX'] : [])],
    text: ['G', 'S', 'HEAD', ...(files.P ? ['PT'] : [])],
    date: ['DAY'],
  };
  const all = { number: [...read.number, 'U', 'V', 'LAST'], text: [...read.text, 'W'], date: ['DAY', 'DUE'] };
  const user = (define) => record({ define: pick(define), carry: pick(false, false, true) });
  const lookup = (name, from, to) =>
    record({
      file: pick(name),
      from: pick(...from),
      to: pick(to),
      many: fc.boolean(),
      required: pick(false, false, true),
    });
  return record({
    files: record(files),
    link: pick(files.L && { file: 'L', from: 'K', to: 'LK' }),
    lookups: fc.tuple(
      ...(files.M ? [lookup('M', ['G', 'HEAD'], 'MK')] : []),
      ...(files.P ? [lookup('P', ['MN', 'K'], 'PK')] : []),
    ),
    fields: record({
      U: user(u),
      V: user(v),
      W: user('A8'),
      DUE: user('D'),
      SHARE: pick({ define: 'N30.3' }),
      GIVEN: pick({ define: z, input: true }),
      YEAR: pick({ define: 'N4', of: 'DAY', offset: 0 }),
      HEAD: record({ define: pick('A1', 'A2'), of: pick('S'), offset: fc.nat(1) }),
      LAST: pick({ define: 'N2', of: 'V', offset: digitsOf(v) + decimalsOf(v) - 2 }),
    }),
    inputs: record({ GIVEN: number(z).map((text) => text || '0') }),
    lone: sometimes(pick('S', 'X', 'DAY'), 8),
    selection: sometimes(condition(read, ['+', '-', '*']), 1),
    calculation: list(assignment(all), 0, 4),
    logic: list(logic(all), 0, 3),
    percent: sometimes(
      record({
        of: node('ABS', arithmetic(all, 1, ['+', '*', '/'])),
        at: fc.nat(3),
        condition: sometimes(condition(all, ['+']), 1),
        filter: fc.boolean(),
      }),
    ),
    ...reportShape(all),
  }).map(withPercent);
}

/** Puts a PERCENT in the calculation or somewhere in the logic, and perhaps a last test of its result. */
function withPercent({ percent, ...model }) {
  if (!percent) return model;
  const { of, at, condition, filter } = percent;
  const share = ['SHARE', ['PERCENT', of], true];
  const calculation = condition ? model.calculation : model.calculation.toSpliced(at, 0, share);
  const logic = condition ? model.logic.toSpliced(at, 0, { condition, then: [share], otherwise: [] }) : model.logic;
  const last = { condition: ['>', ['field', 'SHARE'], ['number', '30']], verdict: 'REJECT' };
  return { ...model, calculation, logic: filter ? [...logic, last] : logic };
}

export function models({ files, users }) {
  return fc
    .tuple(list(pick(...files), 3, 3), list(pick(...users), 2, 2), list(fc.boolean(), 3, 3))
    .chain((choices) => model(...choices));
}
