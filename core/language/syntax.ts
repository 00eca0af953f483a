import { type Span } from '../diagnostics/diagnostic.ts';

// prettier-ignore
export const FUNCTIONS = [
  'ABS', 'ATN', 'COS', 'EXP', 'FRAC', 'INT', 'LOG', 'SGN', 'SIN', 'SQRT', 'TAN', 'VAL', 'PERCENT',
] as const;
export type FunctionName = (typeof FUNCTIONS)[number];

/** Words that are never a field's name unless they stand in double quotes. */
export const RESERVED: ReadonlySet<string> = new Set('AND OR NOT THRU IF THEN ELSE ROUNDED EMPTY'.split(' '));

export interface NameSyntax {
  readonly node: 'name';
  readonly span: Span;
  readonly file?: string;
  /** A system variable keeps its star. */
  readonly name: string;
  readonly quoted?: boolean;
}

/** The occurrences picked in one dimension, from 1. A range without `last` runs to the end. */
export interface Subscript {
  readonly first: number;
  readonly last?: number;
}

/** What stands in parentheses after a repeating field. The span has the name in it. */
export interface Subscripts {
  readonly span: Span;
  readonly subscripts: readonly Subscript[];
}

export interface ConstantSyntax {
  readonly node: 'constant';
  readonly span: Span;
  readonly kind: 'number' | 'text' | 'date' | 'time' | 'timestamp' | 'hex' | 'empty';
  readonly value: string;
}

export type Operator = '+' | '-' | '*' | '/';
export type Comparator = '=' | '<' | '<=' | '>' | '>=';

/** One thing that a value is tested against; `OR=` lists several. */
export type TestSyntax =
  | { readonly test: Comparator | 'ST' | 'SCAN' | 'MASK'; readonly operand: Syntax }
  | { readonly test: 'THRU'; readonly operand: Syntax; readonly upper: Syntax };

/** Values and conditions share a grammar, since a parenthesis may open either; planning tells them apart. */
export type Syntax =
  | NameSyntax
  | ConstantSyntax
  | ({ readonly node: 'occurrence'; readonly field: NameSyntax } & Subscripts)
  | ({ readonly span: Span } & (
      | { readonly node: 'arithmetic'; readonly operator: Operator; readonly left: Syntax; readonly right: Syntax }
      | { readonly node: 'negative' | 'not'; readonly operand: Syntax }
      | { readonly node: 'call'; readonly name: FunctionName; readonly operand: Syntax }
      | { readonly node: 'join' | 'and' | 'or'; readonly parts: readonly Syntax[] }
      | {
          readonly node: 'comparison';
          readonly subject: Syntax;
          readonly negated: boolean;
          readonly tests: readonly TestSyntax[];
        }
    ));

export interface AssignmentSyntax {
  readonly span: Span;
  readonly rounded: boolean;
  readonly target: NameSyntax;
  readonly picked?: Subscripts;
  readonly value: Syntax;
}

export type Verdict = 'ACCEPT' | 'REJECT' | 'STOP';

export interface IfSyntax {
  readonly span: Span;
  readonly condition: Syntax;
  readonly verdict?: Verdict;
  readonly then: readonly AssignmentSyntax[];
  readonly otherwise: readonly AssignmentSyntax[];
}
