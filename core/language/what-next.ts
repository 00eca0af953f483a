import { parseCalculation, parseLogic, parseSelection } from './parse-editors.ts';
import { FUNCTIONS, RESERVED } from './syntax.ts';
import { type Token, tokenize } from './tokens.ts';

export type EditorKind = 'selection' | 'calculation' | 'logic';

export const PARSERS = { selection: parseSelection, calculation: parseCalculation, logic: parseLogic } as const;

/** A field or constant as it was typed. */
export interface Operand {
  readonly kind: Token['kind'];
  readonly name: string;
  readonly file?: string;
}

/** What the grammar allows at a place. The caller narrows it by the fields' formats. */
export interface Next {
  readonly keywords: readonly string[];
  /** Whether a field may follow: as a value, or as the target of a new statement. */
  readonly field?: 'value' | 'target';
  /** Set where the place is in a condition and not in an assignment. */
  readonly inCondition: boolean;
  /** What is being compared or given a value, once its operator is typed. */
  readonly subject?: Operand;
  /** The function whose operand comes next. */
  readonly inside?: string;
  /** The token before the place, in capitals if it is a keyword. */
  readonly previous: string;
  /** The operand just before the place. */
  readonly last?: Operand;
}

const COMPARATORS = ['=', 'NE', '<', '<=', '>', '>=', 'ST'];
const OTHER_SPELLINGS = ['EQ', '^=', '¬=', '!=', '<>', 'LT', 'LE', 'GT', 'GE'];
const EQUALITIES = ['=', 'EQ', 'NE', '^=', '¬=', '!=', '<>'];
const VERDICTS = ['ACCEPT', 'REJECT', 'STOP'];
const ENDS_CONDITION = ['AND', 'OR', 'THEN', 'ELSE'];
const CANDIDATES = [
  ...[...COMPARATORS, 'THRU', 'OR=', ...ENDS_CONDITION, 'NOT', 'IF', 'ROUNDED', 'EMPTY'],
  ...['+', '-', '*', '/', '|', ')'],
];

function spelling(token: Token | undefined): string {
  return token?.kind === 'word' || token?.kind === 'symbol' ? token.value.toUpperCase() : '';
}

/** Whether the parser takes some more text, and at worst misses what would come after it. */
function takes(editor: EditorKind, before: string, more: string): boolean {
  const text = `${before}\n${more}`;
  const known = PARSERS[editor](before).diagnostics.filter(({ span }) => span && span.to > span.from).length;
  return PARSERS[editor](text).diagnostics.filter(({ span }) => span && span.to > span.from).length <= known;
}

function operandEndingAt(tokens: readonly Token[], at: number): Operand | undefined {
  const token = tokens.at(at < 0 ? tokens.length : at);
  if (!token || token.kind === 'symbol' || RESERVED.has(spelling(token))) return undefined;
  const [dot, file] = [tokens[at - 1], tokens[at - 2]] as (Token | undefined)[];
  const star = spelling(dot) === '*' && dot?.to === token.from && !operandEndingAt(tokens, at - 2) ? '*' : '';
  return { kind: token.kind, name: star + token.value, file: spelling(dot) === '.' ? file?.value : undefined };
}

/** Where the operator of the comparison or assignment at the end stands, or -1 if it has none yet. */
function operatorAt(tokens: readonly Token[]): number {
  for (let at = tokens.length - 1; at >= 0; at--) {
    const word = spelling(tokens[at]);
    if (word === '=' && spelling(tokens[at - 1]) === 'OR') at--;
    else if ([...COMPARATORS, ...OTHER_SPELLINGS].includes(word) && at > 0) return at;
    else if ([...ENDS_CONDITION, 'IF', 'NOT', 'ROUNDED'].includes(word)) break;
    // Two operands in a row: the second starts a new statement.
    else if (operandEndingAt(tokens, at) && (operandEndingAt(tokens, at - 1) || spelling(tokens[at - 1]) === ')')) {
      if (![...COMPARATORS, ...OTHER_SPELLINGS, 'SCAN', 'MASK'].includes(spelling(tokens[at - 1]))) break;
    }
  }
  return -1;
}

/** What may follow a text. Each candidate is tried on the parser itself, so the two cannot disagree. */
export function whatNext(editor: EditorKind, text: string): Next {
  const tokens = tokenize(text).tokens.filter(({ kind }) => kind !== 'comment' && kind !== 'end');
  const before = text.slice(0, tokens.at(-1)?.to ?? 0);
  const previous = spelling(tokens.at(-1));
  const allows = (more: string): boolean => takes(editor, before, more);
  const clause = spelling(tokens.findLast((token) => ['IF', 'THEN', 'ELSE'].includes(spelling(token))));
  const inCondition = editor === 'selection' || clause === 'IF';
  const operator = operatorAt(tokens);
  const wantsValue = allows('1');
  const searching = ['SCAN', 'MASK'].includes(previous) && operator === tokens.length - 2;

  // The grammar also takes what only planning refuses: a value as a condition, or a sign before anything.
  const compared = operator >= 0 || (editor === 'selection' && tokens.length === 1);
  const sensible = (keyword: string): boolean => {
    if (wantsValue)
      return keyword === 'EMPTY'
        ? operator === tokens.length - 1 && EQUALITIES.includes(previous)
        : keyword === 'NOT' && inCondition;
    if (VERDICTS.includes(previous) && spelling(tokens.at(-2)) === 'THEN') return keyword === 'IF';
    if (ENDS_CONDITION.includes(keyword) && inCondition) return compared;
    return (
      !COMPARATORS.includes(keyword) ||
      (operator < 0 && operandEndingAt(tokens, tokens.length - 1) !== undefined) ||
      (previous === ')' && operator < 0)
    );
  };
  const keywords = searching
    ? []
    : CANDIDATES.filter((keyword) => sensible(keyword) && allows(keyword === 'OR=' ? 'OR= 1' : keyword));
  if (wantsValue && !searching) {
    keywords.push(...FUNCTIONS.filter((name) => name !== 'PERCENT' || editor !== 'selection'));
    if (inCondition) keywords.push(...['SCAN', 'MASK'].filter((search) => allows(`${search} 'x'`)));
  }
  if (previous === 'THEN') keywords.push(...VERDICTS);
  if (editor === 'selection' && !tokens.length) keywords.push('ALL');

  const field = wantsValue ? 'value' : !inCondition && allows('x = 1') ? 'target' : undefined;
  const opened = previous === '(' ? spelling(tokens.at(-2)) : '';
  return {
    keywords,
    field,
    inCondition,
    subject: operator > 0 ? operandEndingAt(tokens, operator - 1) : undefined,
    inside: FUNCTIONS.find((name) => name === opened),
    previous,
    last: wantsValue ? undefined : operandEndingAt(tokens, tokens.length - 1),
  };
}
