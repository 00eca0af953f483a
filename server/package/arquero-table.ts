// Arquero's own declarations do not compile without skipLibCheck, so the package's must not lead to them.
/* eslint-disable @typescript-eslint/no-explicit-any -- Arquero's values and expressions are untyped. */

/** What Fanfold reads of an Arquero table. */
export interface ArqueroColumns {
  columnNames(): string[];
  numRows(): number;
  array(name: string): ArrayLike<any>;
}

type Expression = (...given: any[]) => unknown;
type Argument = Expression | Readonly<Record<string, Expression>> | object | string | number | null | undefined;

type Join = 'lookup' | 'join' | `join_${'left' | 'right' | 'full'}` | 'cross' | 'semijoin' | 'antijoin';
type Reshaping = 'assign' | 'relocate' | 'rename' | 'select' | 'impute' | 'fold' | 'pivot' | 'spread' | 'unroll';
type Choice = 'filter' | 'slice' | 'sample' | 'dedupe' | 'concat' | 'union' | 'intersect' | 'except';
type Summary = 'groupby' | 'ungroup' | 'orderby' | 'unorder' | 'count' | 'derive' | 'reduce' | 'rollup';
type Verbs = Record<Join | Reshaping | Choice | Summary | 'reify' | 'print', (...given: Argument[]) => ArqueroTable>;
type Texts = Record<`to${'CSV' | 'HTML' | 'JSON' | 'Markdown'}`, (options?: object) => string>;

/** An Arquero table, with loose types for its verbs. */
export interface ArqueroTable extends ArqueroColumns, Verbs, Texts, Iterable<object> {
  readonly size: number;
  numCols(): number;
  array(name: string): any[];
  get(name: string, row?: number): any;
  object(row?: number): object;
  objects(options?: object): object[];
  toArrowIPC(options?: object): Uint8Array;
}
