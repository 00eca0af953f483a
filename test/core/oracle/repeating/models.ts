// Random files with repeating fields, and transactions in any sequence.
import fc from 'fast-check';
import { list, node, number, pick, record, sometimes, weighted } from '../models.ts';

export const DIMENSIONS = { TAG: 1, NUM: 1, PAY: 1, BONUS: 2, MS: 1, ARR: 1 };
export const SIZE = 3;

/** The operands whose ranges go together, by the loops that they make. */
const SHAPES = {
  single: ['NUM(1)', 'NUM(3)', 'PAY(2)', 'BONUS(1,2)', 'BONUS(3,1)', 'ARR(2)', 'U', 'V', 'U', 'V', 'MX', 'MS(1)'],
  pair: ['NUM(1:2)', 'NUM(2:3)', 'PAY(2:3)', 'ARR(1:2)', 'ARR(2:3)', 'BONUS(1,1:2)', 'BONUS(1:2,1)'],
  open: ['NUM', 'NUM(*)', 'PAY', 'PAY(2:*)', 'BONUS(2)', 'BONUS(*,1)', 'MS', 'ARR(*)'],
  grid: ['BONUS(*,*)', 'BONUS(*,*)', 'BONUS', 'PAY(*)', 'BONUS(1,*)', 'BONUS(2:*,*)'],
};

const constant = node('number', pick('0', '1', '2', '3', '-1', '0.5'));
const tag = pick('a', 'b', 'ab', 'c');

/** `known` says which names a stage may use. */
function statements(known) {
  const names = (shape) => SHAPES[shape].filter(known);
  const value = (shape) => {
    const operand = weighted(
      [4, node('field', pick(...names(shape)))],
      [2, node('field', pick('K', ...names('single')))],
      [2, constant],
    );
    return weighted([2, operand], [3, node(['+', '+', '-', '*', '/'], operand, operand)]);
  };
  const shaped = (make) => fc.oneof(...Object.keys(SHAPES).map(make));
  const assignment = weighted(
    [6, shaped((shape) => fc.tuple(pick(...names(shape), ...names('single').slice(5)), value(shape), fc.boolean()))],
    [2, shaped((shape) => fc.tuple(pick('U'), node('+', node('field', pick('U')), value(shape))))],
    [2, fc.tuple(pick('KEY'), node('ABS', node('SGN', value('single'))))],
    [1, fc.tuple(pick('TAG', 'TAG(2)', 'TAG(2:3)'), node('text', tag))],
  );
  const comparison = (subject, operand) =>
    fc.oneof(
      node(['<', '>='], subject, operand, pick(0)),
      node(
        ['any', 'none'],
        subject,
        list(fc.oneof(node('=', operand), node('THRU', operand, operand), node('EMPTY', pick('EMPTY'))), 1, 2),
        pick(0),
      ),
    );
  const condition = weighted(
    [4, shaped((shape) => comparison(node('field', pick(...names(shape))), value(shape)))],
    [1, comparison(node('field', pick('TAG', 'TAG(2)', 'TAG(1:2)')), node('text', tag))],
  );
  const logic = weighted(
    [5, record({ condition, then: list(assignment, 1, 2), otherwise: list(assignment, 0, 1) })],
    [2, record({ condition, verdict: pick('REJECT') })],
    [
      1,
      record({
        condition: node('>', node('field', pick('ID')), node('number', pick('3', '5')), pick(0)),
        verdict: pick('STOP'),
      }),
    ],
  );
  return { assignment, condition, logic };
}

function model(sequence, [format, user]) {
  const after = (stage) => (name) => sequence.indexOf('F') < sequence.indexOf(stage) || name[0] !== 'M';
  const [amount, key] = [number(format), pick('', '0', '1', '1', '2')];
  const some = (item) => list(item, 0, SIZE);
  const period = record({ PAY: amount, BONUS: some(amount) });
  // The first record has every field, so that the file has its shape whatever the others hold.
  const first = { K: '1', TAG: ['a'], NUM: ['0'], PERIOD: [{ PAY: '0', BONUS: ['0'] }] };
  const marks = ['U', 'V', 'K'].map((name) =>
    sometimes(
      pick('+', '-', '*').map((operator) => [name, operator]),
      1,
    ),
  );
  return record({
    sequence: pick(sequence),
    formats: pick({
      ID: 'N3',
      K: 'N2',
      TAG: 'A2',
      NUM: user,
      PAY: user,
      BONUS: user,
      MK: 'N2',
      MX: user,
      MS: user,
      U: user,
      V: user,
      KEY: 'N2',
      ARR: user,
    }),
    primary: list(record({ K: key, TAG: some(tag), NUM: some(amount), PERIOD: some(period) }), 3, 8).map((rows) =>
      [first, ...rows].map((row, i) => ({ ID: String(i + 1), ...row })),
    ),
    table: list(record({ MK: key, MX: amount, MS: some(amount) }), 2, 5).map((rows) => [
      { MK: '0', MX: '0', MS: ['0'] },
      ...rows,
    ]),
    lookup: record({
      from: pick(
        ...(sequence.indexOf('F') > Math.max(sequence.indexOf('C'), sequence.indexOf('L')) ? ['KEY', 'K'] : ['K']),
      ),
      many: fc.boolean(),
      required: pick(false, false, true),
    }),
    carried: fc.subarray(['U', 'V', 'KEY', 'ARR']),
    selection: sometimes(statements((name) => /^(NUM|PAY|BONUS)/.test(name)).condition, 2),
    calculation: list(statements(after('C')).assignment, 1, 4),
    logic: list(statements(after('L')).logic, 0, 3),
    arithmetic: fc.tuple(...marks).map((all) => all.filter(Boolean)),
    sort: sometimes(record({ field: pick('K', 'U', 'V'), descending: fc.boolean() }), 1),
    flatten: pick(undefined, undefined, 'before', 'after'),
    printed: fc.subarray(Object.keys(DIMENSIONS), { minLength: 1 }),
    top: sometimes(fc.nat(8), 6),
  });
}

export function models(formats) {
  return fc.shuffledSubarray([...'FCLASU'], { minLength: 6 }).chain((letters) => model(letters.join(''), formats));
}
