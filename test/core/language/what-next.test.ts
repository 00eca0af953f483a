import { describe, expect, test } from 'vitest';
import { whatNext } from '../../../core/index.ts';

const words = (text) => text.split(' ').filter(Boolean);

describe('keywords', () => {
  test.each([
    ['selection', '', 'ALL NOT', '= AND IF PERCENT'],
    ['selection', 'Total ', '= NE < >= ST AND', 'THRU THEN NOT'],
    ['selection', 'Total = ', 'EMPTY SCAN MASK ABS', '= AND THRU NOT'],
    ['selection', 'Total > ', 'ABS', 'EMPTY SCAN MASK NOT'],
    ['selection', 'Total = 1 ', 'THRU OR= AND OR +', '= < THEN )'],
    ['selection', 'Total > 1 ', 'AND OR', 'THRU OR='],
    ['selection', '(Total = 1 ', ')', 'THEN'],
    ['selection', 'Total = 1 AND ', 'NOT', 'ALL AND EMPTY SCAN'],
    ['selection', 'Total = 1 AND Name ', '= ST', 'AND OR'],
    ['selection', 'Total = 1 /* and\n', 'AND', 'NOT'],
    ['calculation', '', 'ROUNDED', 'IF NOT ALL'],
    ['calculation', 'NET ', '=', '< ST AND'],
    ['calculation', 'NET = ', 'PERCENT SQRT', 'NOT SCAN ROUNDED'],
    ['calculation', 'NET = A ', '+ * | ROUNDED', '= AND THRU IF'],
    ['logic', '', 'IF', 'THEN ELSE ACCEPT'],
    ['logic', 'IF A ', '= <', 'THEN AND'],
    ['logic', 'IF A = 1 ', 'THEN ELSE AND', 'ACCEPT ='],
    ['logic', 'IF A = 1 THEN ', 'ACCEPT REJECT STOP ROUNDED', 'AND THEN'],
    ['logic', 'IF A = 1 THEN B = 2 ', 'ELSE IF', 'AND THEN'],
    ['logic', 'IF A = 1 THEN REJECT ', 'IF', '= AND THEN +'],
  ])('%s: "%s"', (editor, text, offered, withheld) => {
    const { keywords } = whatNext(editor, text);
    expect(keywords).toEqual(expect.arrayContaining(words(offered)));
    expect(keywords.filter((keyword) => words(withheld).includes(keyword))).toEqual([]);
  });
});

test.each([
  ['selection', '', 'value'],
  ['selection', 'A = 1 ', undefined],
  ['calculation', '', 'target'],
  ['calculation', 'A = ', 'value'],
  ['calculation', 'A = 1\n', 'target'],
  ['logic', '', undefined],
  ['logic', 'IF A = 1 THEN ', 'target'],
  ['logic', 'IF A = 1 THEN REJECT ', undefined],
])('the field that may follow in the %s "%s" is %s', (editor, text, field) => {
  expect(whatNext(editor, text).field).toBe(field);
});

test.each([
  ["A = 1 AND Name = 'x' OR= ", { name: 'Name' }],
  ['ITEMS."Unit Price" = 1 THRU ', { name: 'Unit Price', file: 'ITEMS' }],
  ['*DATX > ', { name: '*DATX' }],
  ['Name = SCAN ', { name: 'Name' }],
])('"%s" compares %o', (text, subject) => {
  expect(whatNext('selection', text).subject).toMatchObject(subject);
});

test('a new statement has no subject yet, and a function is known inside it', () => {
  expect(whatNext('calculation', 'A = B\nC ').subject).toBeUndefined();
  expect(whatNext('calculation', 'A = val(')).toMatchObject({ inside: 'VAL', inCondition: false });
});
