// The format of a field that no data and no declaration tells: from how the transaction uses it, or else from its name.
import { type TransactionSpec } from '../document/schema.ts';
import { nameKey } from '../language/names.ts';
import { parseCalculation, parseLogic, parseSelection } from '../language/parse-editors.ts';
import { type AssignmentSyntax, type Syntax } from '../language/syntax.ts';
import { type Format, isNumeric } from '../values/format.ts';
import { IDENTIFIER, SMALL_NUMBER, wordsOf } from './words.ts';

const TEXT: Format = { type: 'A' };
const AMOUNT: Format = { type: 'N', digits: 7, decimals: 2 };
const WHOLE: Format = { type: 'N', digits: 5, decimals: 0 };
const DATE: Format = { type: 'D' };
const TIME: Format = { type: 'T' };
const CONSTANTS = { number: AMOUNT, text: TEXT, hex: TEXT, date: DATE, time: TIME, timestamp: TIME, empty: undefined };

type Note = (name: unknown, format: Format | undefined) => void;

function byName(name: string): Format {
  const words = wordsOf(name);
  if (/\b(DATE|DAY|BORN|BIRTH|DUE|SINCE|UNTIL|START|END)$|^DATE\b/.test(words)) return DATE;
  if (/\b(TIME|TIMESTAMP)$/.test(words)) return TIME;
  if (/\b(AMOUNT|PRICE|COST|TOTAL|SUM|NET|GROSS|TAX|VAT|FEE|SALARY|BALANCE|DEBIT|CREDIT)$/.test(words)) return AMOUNT;
  return SMALL_NUMBER.test(words) || /\b(YEAR|AGE)$/.test(words) ? WHOLE : TEXT;
}

function byMask(mask: unknown): Format | undefined {
  const bare = typeof mask === 'string' ? mask.replace(/'[^']*'/g, '') : '';
  if (/HH.?II/.test(bare)) return TIME;
  if (/YY|DD|MM|L\(|LLL/.test(bare)) return DATE;
  return /[9Z]/.test(bare) ? AMOUNT : /X/.test(bare) ? TEXT : undefined;
}

function everyObject(tree: unknown, visit: (keys: Record<string, unknown>) => void): void {
  if (typeof tree !== 'object' || tree === null) return;
  visit(tree as Record<string, unknown>);
  for (const child of Object.values(tree)) everyObject(child, visit);
}

/** Worksheet rows, a layout's items and a table's axes all name a `field` beside what they do with it. */
function noteKeys(spec: TransactionSpec, note: Note): void {
  everyObject(spec, (keys) => {
    const adds = /SUM|TOT|AVG/.test(JSON.stringify([keys.functions, keys.function]));
    const isNumber = adds || (keys.decimals ?? keys.arithmetic ?? keys.increment) !== undefined;
    const format = typeof keys.breakOn === 'string' ? DATE : (byMask(keys.mask) ?? (isNumber ? AMOUNT : undefined));
    note(keys.field ?? keys.analyze, format ?? (keys.analyze && !keys.functions ? AMOUNT : undefined));
  });
  for (const [, name, mask] of JSON.stringify([spec.letter, spec.layout]).matchAll(/\{([^{}:"]+):([^{}"]+)\}/g))
    note(name.trim(), byMask(mask));
}

function noteEditors(spec: TransactionSpec, note: Note, known: (name: string) => Format | undefined): void {
  const nameOf = (node: Syntax): string | undefined => (node.node === 'name' ? node.name : undefined);
  const formatOf = (node: Syntax): Format | undefined =>
    node.node === 'constant' ? CONSTANTS[node.kind] : node.node === 'name' ? known(node.name) : undefined;
  const editors = [
    parseSelection(spec.selection ?? ''),
    parseCalculation(spec.calculation ?? ''),
    parseLogic(spec.logic ?? ''),
  ];
  everyObject(editors, (keys) => {
    const node = keys as unknown as Syntax | AssignmentSyntax;
    if ('target' in node) note(nameOf(node.value), known(node.target.name));
    else if (node.node === 'comparison') {
      for (const { operand } of node.tests) note(nameOf(node.subject), formatOf(operand));
    } else if (node.node === 'arithmetic') {
      for (const name of [node.left, node.right].flatMap((side) => nameOf(side) ?? []))
        if ('*/'.includes(node.operator) || byName(name) === TEXT) note(name, AMOUNT);
    } else if (node.node === 'call' && node.name !== 'VAL') note(nameOf(node.operand), AMOUNT);
  });
}

export function formatGuesser(spec: TransactionSpec): (name: string) => Format {
  const noted = new Map<string, Format>();
  const note: Note = (name, format) => {
    // With or without its file and its subscripts, it is the same field.
    const key = typeof name === 'string' && nameKey(name.replace(/^.*\.|\(.*/g, ''));
    if (key && format && !noted.has(key)) noted.set(key, format);
  };
  for (const { field, define } of spec.worksheet ?? []) note(field, define);
  noteKeys(spec, note);
  noteEditors(spec, note, (name) => noted.get(nameKey(name)));
  return (name) => {
    const [used, named] = [noted.get(nameKey(name)), byName(name)];
    if (used && isNumeric(used) && (named === WHOLE || IDENTIFIER.test(wordsOf(name)))) return WHOLE;
    return used ?? named;
  };
}
