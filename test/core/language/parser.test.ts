import { expect, test } from 'vitest';
import { parseCalculation, parseLogic, parseSelection } from '../../../core/language/parse-editors.ts';
import { unmarked, withSpan } from '../marked.ts';

function outline(syntax) {
  const { node, name, file, value, operator, left, right, operand, parts, subject, tests, negated } = syntax;
  if (node === 'name') return file ? `${file}:${name}` : name;
  if (node === 'constant') return `${syntax.kind}<${value}>`;
  if (node === 'comparison') {
    const each = tests.map((one) => [one.test, ...[one.operand, one.upper].filter(Boolean).map(outline)].join(' '));
    return `[${outline(subject)} ${negated ? 'not ' : ''}${each.join(', ')}]`;
  }
  return `(${operator ?? name ?? node} ${(parts ?? (left ? [left, right] : [operand])).map(outline).join(' ')})`;
}

test.each([
  ['A = B or not C = D and E = F', '(or [A = B] (and (not [C = D]) [E = F]))'],
  ['NOT A = B THRU C OR= D OR E ST F', '(or (not [A THRU B C, = D]) [E ST F])'],
  ['(A + B) * C > D - E - F / G', '[(* (+ A B) C) > (- (- D E) (/ F G))]'],
  ['A ^= SCAN B OR= MASK C', '[A not SCAN B, MASK C]'],
  ['SCAN = MASK', '[SCAN = MASK]'],
  ['A-B = A - B /* A = 1', '[A-B = (- A B)]'],
  ['F."Cost ""X""" = *DATX', '[F:Cost "X" = *DATX]'],
  ["A = 'it''s /* no' ! H'C1' | 1.2E-3", "[A = (join text<it's /* no> hex<C1> number<1.2E-3>)]"],
  ["A = d'1' OR= T'2' OR= E'3' OR= empty", '[A = date<1>, = time<2>, = timestamp<3>, = empty<>]'],
  ['-abs (Größe) LE .5', '[(negative (ABS Größe)) <= number<.5>]'],
])('%s', (text, tree) => {
  const { statements, diagnostics } = parseSelection(text);
  expect([statements.map(outline), diagnostics]).toEqual([[tree], []]);
});

test.each(['', ' all ', '/* nothing'])('%j selects everything', (text) => {
  expect(parseSelection(text)).toEqual({ statements: [], diagnostics: [] });
});

test('statements need no separator', () => {
  const { statements } = parseLogic('IF A = 1 THEN B = 1 ROUNDED C = B ELSE STOP = 2 IF A = 2 THEN STOP');
  expect(statements.map(({ then, otherwise, verdict }) => [then.length, otherwise.length, verdict])).toEqual([
    [2, 1, undefined],
    [0, 0, 'STOP'],
  ]);
});

const FAULTS = [
  [parseSelection, 'A =«»', 'syntax', 'after ='],
  [parseSelection, '(A = 1«»', 'syntax', 'closing parenthesis'],
  [parseSelection, "A = «'x»", 'open-quote', 'closing', "'x'"],
  [parseSelection, 'A = «‘x’»', 'syntax', 'straight', "'x'"],
  [parseSelection, 'A > «2024-01-31»', 'syntax', 'date', "D'2024-01-31'"],
  [parseSelection, 'A = 1 «ADN» B = 2', 'syntax', 'AND', 'AND'],
  [parseSelection, 'A «==» 1', 'syntax', 'write =', '='],
  [parseSelection, 'A «=>» 1', 'syntax', 'write >=', '>='],
  [parseSelection, 'A = 1 «&&» B = 2', 'syntax', 'AND', 'AND'],
  [parseSelection, 'A «BETWEEN» 1 AND 2', 'syntax', 'THRU'],
  [parseSelection, 'A «NOT» IN (1)', 'syntax', 'NE'],
  [parseSelection, '1 < A «<» 5', 'syntax', 'THRU'],
  [parseSelection, 'A > 1 «THRU» 5', 'syntax', 'follows ='],
  [parseSelection, '«YEAR»(A) = 1', 'unknown-function', 'subfield'],
  [parseSelection, 'PAY(«0») = 1', 'bad-index', 'count from 1'],
  [parseSelection, 'F.PAY(1,«3:1») = 1', 'bad-index', 'backwards', '1:3'],
  [parseSelection, 'PAY(«1-3») = 1', 'syntax', 'range', '1:3'],
  [parseSelection, 'PAY«[2]» = 1', 'syntax', 'parentheses', '(2)'],
  [parseSelection, 'PAY(«-»1) = 1', 'syntax', 'number of an occurrence'],
  [parseSelection, 'PAY(«1.5») = 1', 'syntax', 'number of an occurrence'],
  [parseCalculation, 'PAY(«100001») = 1', 'bad-index', 'limit'],
  [parseCalculation, 'PAY(«N») = 1', 'syntax', 'number of an occurrence'],
  [parseCalculation, 'A = «PAY»(N)', 'unknown-function', 'picked by a number'],
  [parseCalculation, 'A = «SQR»(B)', 'unknown-function', 'SQRT', 'SQRT'],
  [parseCalculation, 'A = «SUM»(B)', 'unknown-function', 'worksheet'],
  [parseCalculation, '«ROUNDE» A = 1', 'syntax', 'ROUNDED', 'ROUNDED'],
  [parseCalculation, '«IF» A = 1 THEN B = 2', 'syntax', 'logic'],
  [parseLogic, '«A» = 1', 'syntax', 'calculation'],
  [parseLogic, 'IF A = 1 «THN» B = 2', 'syntax', 'THEN', 'THEN'],
  [parseLogic, 'IF A = 1 THEN «REJCT»', 'syntax', 'REJECT', 'REJECT'],
  [parseLogic, 'IF A = 1 THEN B = 1 «STOP»', 'syntax', 'alone'],
  [parseLogic, 'IF A = 1 THEN ACCEPT «ELSE» REJECT', 'syntax', 'Nothing may follow'],
  [parseLogic, 'IF A = 1 THEN B = 1 ELSE «IF» A = 2 THEN B = 2', 'syntax', 'do not nest'],
  [parseLogic, 'IF A = 1 THEN B = 1 «END-IF»', 'syntax', 'leave END-IF out', ''],
];

test.each(FAULTS.map(([parse, marked, code, words, fix]) => ({ parse, marked, code, words, fix })))(
  '$marked',
  ({ parse, marked, code, words, fix }) => {
    const text = unmarked(marked);
    const found = parse(text).diagnostics.map((each) => [withSpan(text, each), each.code, each.message, each.fix]);
    expect(found).toEqual([[marked, code, expect.stringContaining(words), fix]]);
  },
);

test('a fault in one statement hides neither the next one nor its fault', () => {
  const { statements, diagnostics } = parseCalculation('A = )\nB = 1\nC = (1');
  expect([statements.map(({ target }) => target.name), diagnostics.length]).toEqual([['B'], 2]);
});
