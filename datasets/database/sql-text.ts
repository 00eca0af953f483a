// Reads just enough of a query to find its parameters. The database itself is what keeps it from writing.
import { advice, named, nearest, type Parameter, type Query, type Span } from '../../core/index.ts';
import { queryFault } from './driver.ts';

export interface Dialect {
  /** Strings and quoted names other than '…' and "…". Sticky. */
  readonly quoted: RegExp;
  readonly nestedComments: boolean;
  /** The database's own placeholders, which nothing would fill. Sticky. */
  readonly ownPlaceholder: RegExp;
  /** `position` counts from 1. */
  placeholder(position: number, parameter: Parameter): string;
}

export interface Statement {
  readonly text: string;
  readonly parameters: readonly Parameter[];
  /** The token of the query that a place in `text` came from. */
  readonly spanAt: (offset: number) => Span | undefined;
}

const BLANK = /\s+|--[^\r\n]*/y;
const NAME = /(?<![\p{L}\p{N}_]):[\p{L}_#][\p{L}\p{N}\p{M}_]*(?:-[\p{L}\p{N}_]+)*/uy;
const TOKEN = /(?:'[^']*'?)+|(?:"[^"]*"?)+|[\p{L}\p{N}_][\p{L}\p{N}\p{M}_$]*|::|[^]/uy;

export const ONE_SELECT = 'sql takes one SELECT, which may start with WITH, and can change nothing.';

function commentEnd(sql: string, from: number, nested: boolean): number {
  const marks = nested ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = from + 2;
  for (let depth = 1, mark; (mark = marks.exec(sql));)
    if (!(depth += mark[0] === '/*' ? 1 : -1)) return marks.lastIndex;
  throw queryFault('bad-sql', 'This comment has no end. Close it with */.', { from, to: from + 2 });
}

/** The longest name at the start of `typed`, since in :LAST-1 the hyphen is a minus. */
function parameterAt(typed: string, from: number, names: readonly string[]): { name: string; length: number } {
  for (let end = typed.length; end > 0; end = typed.lastIndexOf('-', end - 1)) {
    const name = named(typed.slice(1, end), names, String).at(0);
    if (name !== undefined) return { name, length: end };
  }
  const likely = nearest(typed, names);
  const hint = advice(likely, names) || ' Add it to the worksheet, with define and input: true.';
  const span = { from, to: from + typed.length };
  throw queryFault('unknown-field', `There is no input field ${typed.slice(1)}.${hint}`, span, likely && `:${likely}`);
}

/** A query with the database's own placeholders for its `:NAME`s, and without a closing semicolon. */
export function statementOf({ sql, parameters }: Query, dialect: Dialect): Statement {
  const [names, used] = [Object.keys(parameters), [] as string[]];
  const tokens: (Span & { at: number })[] = [];
  let [text, from, ended, begun] = ['', 0, false, false];
  const match = (pattern: RegExp): string | undefined => ((pattern.lastIndex = from), pattern.exec(sql)?.[0]);
  const refuse = (message: string, length: number): never => {
    throw queryFault('bad-sql', message, { from, to: from + length });
  };
  if (sql.includes('\0')) refuse('A query cannot hold the character U+0000.', sql.length);
  while (from < sql.length) {
    const blank = sql.startsWith('/*', from)
      ? sql.slice(from, commentEnd(sql, from, dialect.nestedComments))
      : match(BLANK);
    if (blank) {
      [text, from] = [text + blank, from + blank.length];
      continue;
    }
    const [typed, own] = [match(NAME), match(dialect.ownPlaceholder)];
    const parameter = typed === undefined ? undefined : parameterAt(typed, from, names);
    const token = typed?.slice(0, parameter?.length) ?? match(dialect.quoted) ?? match(TOKEN) ?? sql[from];
    if (token !== ';' && (ended || !(begun || /^(select|with|values|\()$/i.test(token))))
      refuse(ONE_SELECT, token.length);
    if (own && !parameter) refuse('Write a parameter as :NAME, with the name of an input field.', own.length);
    if (parameter && !used.includes(parameter.name)) used.push(parameter.name);
    tokens.push({ from, to: from + token.length, at: text.length });
    if (token === ';') ended = true;
    else text += parameter ? dialect.placeholder(used.indexOf(parameter.name) + 1, parameters[parameter.name]) : token;
    [from, begun] = [from + token.length, begun || !ended];
  }
  if (!begun) throw queryFault('bad-sql', ONE_SELECT);
  const spanAt = (offset: number): Span | undefined => {
    const token = tokens.findLast(({ at }) => at <= offset);
    return token && { from: token.from, to: token.to };
  };
  return { text, parameters: used.map((name) => parameters[name]), spanAt };
}
