import { type Span } from '../diagnostics/diagnostic.ts';
import { nearest } from '../diagnostics/wording.ts';
import { type Cursor } from './cursor.ts';
import { atSubscripts, parseSubscripts } from './subscripts.ts';
import { type Comparator, FUNCTIONS, type NameSyntax, RESERVED, type Syntax, type TestSyntax } from './syntax.ts';

/** Parentheses, NOTs and signs inside each other. */
export const MAX_NESTING = 100;
/** Arithmetic operators in one statement or condition. */
export const MAX_OPERATORS = 1000;

// prettier-ignore
const COMPARATORS: Readonly<Record<string, Comparator | 'NE' | 'ST'>> = {
  '=': '=', EQ: '=', '^=': 'NE', '¬=': 'NE', '!=': 'NE', '<>': 'NE', NE: 'NE',
  '<': '<', LT: '<', '<=': '<=', LE: '<=', '>': '>', GT: '>', '>=': '>=', GE: '>=', ST: 'ST',
};

/** Words of other languages, and how to say the same here. */
const FOREIGN: Readonly<Record<string, string | undefined>> = {
  BETWEEN: 'Write a range as FIELD = 1 THRU 9.',
  IN: "Write a list as FIELD = 'a' OR= 'b'.",
  LIKE: "Use ST 'a' (starts with), = SCAN 'a' (contains) or = MASK '.a'.",
  CONTAINS: "Write FIELD = SCAN 'a'.",
  IS: 'Write FIELD = EMPTY or FIELD NE EMPTY.',
};

export function atName(cursor: Cursor, ahead = 0): boolean {
  const { kind } = cursor.peek(ahead);
  return kind === 'quoted-name' || (kind === 'word' && !RESERVED.has(cursor.spelling(ahead)));
}

function atSystemVariable(cursor: Cursor): boolean {
  return cursor.spelling() === '*' && cursor.peek(1).kind === 'word' && cursor.peek(1).from === cursor.peek().to;
}

/** What to do in place of the functions of other languages. */
const FOREIGN_FUNCTIONS: readonly (readonly [RegExp, string])[] = [
  [/^ROUND$/, 'To round, write ROUNDED FIELD = …'],
  [/^(SUM|AVG|MIN|MAX|CNT|COUNT|TOT)$/, 'Totals go in the worksheet, as in functions: [SUM].'],
  [/^(YEAR|MONTH|DAY|LEFT|MID|SUBSTR(ING)?)$/, 'To take a part of a field, define a subfield with of and offset.'],
];

/** What was likely meant by a word that is used as a function, but is none. */
export function functionAdvice(word: string): { hint?: string; fix?: string } {
  const instead = FOREIGN_FUNCTIONS.find(([pattern]) => pattern.test(word.toUpperCase()))?.[1];
  const fix = instead ? undefined : nearest(word, FUNCTIONS);
  return { hint: instead ?? (fix && `Did you mean ${fix}?`), fix };
}

/** Recursive descent over one condition or value, loosest binding first. */
export class ExpressionParser {
  private readonly cursor: Cursor;
  private depth = 0;
  private operators = 0;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  condition(): Syntax {
    return this.list('or', ['OR'], () => this.list('and', ['AND'], () => this.negation()));
  }

  value(): Syntax {
    return this.list('join', ['|', '!'], () =>
      this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed())),
    );
  }

  name(): NameSyntax {
    const { cursor } = this;
    if (atSystemVariable(cursor)) {
      const star = cursor.next();
      return { node: 'name', name: `*${cursor.next().value}`, span: cursor.since(star) };
    }
    if (!atName(cursor)) cursor.expected('a field');
    const first = cursor.next();
    if (!cursor.accept('.')) {
      return { node: 'name', span: cursor.since(first), name: first.value, quoted: first.kind === 'quoted-name' };
    }
    if (cursor.peek().kind !== 'word' && cursor.peek().kind !== 'quoted-name') cursor.expected('a field');
    const name = cursor.next().value;
    return { node: 'name', span: cursor.since(first), file: first.value, name };
  }

  private list(node: 'or' | 'and' | 'join', separators: string[], part: () => Syntax): Syntax {
    const start = this.cursor.peek();
    const parts = [part()];
    while (this.cursor.accept(...separators)) parts.push(part());
    return parts.length === 1 ? parts[0] : { node, parts, span: this.cursor.since(start) };
  }

  private nested<T>(start: Span, parse: () => T): T {
    if (++this.depth > MAX_NESTING) {
      this.cursor.fail('limit', `This nests deeper than the limit of ${MAX_NESTING} levels.`, start);
    }
    const result = parse();
    this.depth--;
    return result;
  }

  private negation(): Syntax {
    const start = this.cursor.peek();
    if (!this.cursor.accept('NOT')) return this.comparison();
    const operand = this.nested(start, () => this.negation());
    return { node: 'not', operand, span: this.cursor.since(start) };
  }

  private comparison(): Syntax {
    const { cursor } = this;
    const start = cursor.peek();
    const subject = this.value();
    const spelled = cursor.accept(...Object.keys(COMPARATORS));
    if (!spelled) {
      const hint = FOREIGN[cursor.spelling()];
      if (hint) cursor.fail('syntax', `${cursor.spelling()} is not an operator. ${hint}`, cursor.peek());
      if (cursor.spelling() === 'NOT')
        cursor.fail('syntax', 'NOT goes before a whole comparison. For "is not", write NE.', cursor.peek());
      return subject;
    }
    const comparator = COMPARATORS[spelled];
    const tests: TestSyntax[] = [];
    if (comparator === '=' || comparator === 'NE') {
      do tests.push(this.equality());
      while (this.acceptOrEquals());
    } else {
      tests.push({ test: comparator, operand: this.value() });
      if (cursor.spelling() === 'THRU') cursor.fail('syntax', 'THRU follows = or NE: FIELD = 1 THRU 9.', cursor.peek());
    }
    if (['<', '<=', '>', '>='].includes(cursor.spelling()))
      cursor.fail('syntax', 'Comparisons do not chain. Use AND, or a range: FIELD = 1 THRU 9.', cursor.peek());
    return { node: 'comparison', subject, negated: comparator === 'NE', tests, span: cursor.since(start) };
  }

  private acceptOrEquals(): boolean {
    const { cursor } = this;
    return cursor.spelling(1) === '=' && Boolean(cursor.accept('OR') && cursor.accept('='));
  }

  private equality(): TestSyntax {
    const { cursor } = this;
    // A field may be called SCAN or MASK; only an operand after it makes it the keyword.
    const operandFollows = ['text', 'hex', 'number'].includes(cursor.peek(1).kind) || atName(cursor, 1);
    const search = operandFollows || cursor.spelling(1) === '(' ? cursor.accept('SCAN', 'MASK') : undefined;
    const operand = this.value();
    if (search) return { test: search, operand };
    return cursor.accept('THRU') ? { test: 'THRU', operand, upper: this.value() } : { test: '=', operand };
  }

  private chain(operators: readonly ('+' | '-')[] | readonly ('*' | '/')[], operand: () => Syntax): Syntax {
    const { cursor } = this;
    const start = cursor.peek();
    let left = operand();
    for (let operator; (operator = cursor.accept(...operators));) {
      if (++this.operators > MAX_OPERATORS) {
        cursor.fail('limit', `This has more than the limit of ${MAX_OPERATORS} operators.`, cursor.peek(-1));
      }
      left = { node: 'arithmetic', operator, left, right: operand(), span: cursor.since(start) };
    }
    return left;
  }

  private signed(): Syntax {
    const start = this.cursor.peek();
    const sign = this.cursor.accept('+', '-');
    if (!sign) return this.operand();
    const operand = this.nested(start, () => this.signed());
    return sign === '+' ? operand : { node: 'negative', operand, span: this.cursor.since(start) };
  }

  private operand(): Syntax {
    const { cursor } = this;
    const token = cursor.peek();
    const { kind, value } = token;
    if (
      kind === 'number' ||
      kind === 'text' ||
      kind === 'date' ||
      kind === 'time' ||
      kind === 'timestamp' ||
      kind === 'hex'
    ) {
      return { node: 'constant', kind, value, span: cursor.since(cursor.next()) };
    }
    if (cursor.accept('EMPTY')) return { node: 'constant', kind: 'empty', value: '', span: cursor.since(token) };
    if (cursor.spelling() === '(') return this.parenthesised();
    if (atSystemVariable(cursor)) return this.name();
    if (!atName(cursor)) cursor.expected('a field or a constant');
    const isFunction = FUNCTIONS.some((name) => name === cursor.spelling());
    if (cursor.spelling(1) === '(' && kind === 'word' && (isFunction || !atSubscripts(cursor, 1))) return this.call();
    const field = this.name();
    const picked = parseSubscripts(cursor, field.span);
    return picked ? { node: 'occurrence', field, ...picked } : field;
  }

  private parenthesised(): Syntax {
    const inner = this.nested(this.cursor.next(), () => this.condition());
    if (!this.cursor.accept(')')) this.cursor.expected('a closing parenthesis');
    return inner;
  }

  private call(): Syntax {
    const { cursor } = this;
    const token = cursor.peek();
    const name = cursor.accept(...FUNCTIONS);
    if (name) return { node: 'call', name, operand: this.parenthesised(), span: cursor.since(token) };
    const usual = `If it repeats, an occurrence is picked by a number, as in ${token.value}(2). The functions are ${FUNCTIONS.join(', ')}.`;
    const { hint = usual, fix } = functionAdvice(token.value);
    cursor.next();
    const message = `${token.value} is not a function. ${hint}`;
    return cursor.fail('unknown-function', message, token, fix);
  }
}
