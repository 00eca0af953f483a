import { type Span } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import { type Cursor } from './cursor.ts';
import { type Subscript, type Subscripts } from './syntax.ts';

export const MAX_OCCURRENCE = 100_000;

/** What is wrong with a subscript, worded to follow it. */
export function subscriptProblem({ first, last }: Subscript): string | undefined {
  if (first === 0 || last === 0) return 'names occurrence 0, but occurrences count from 1.';
  if (Math.max(first, last ?? 0) > MAX_OCCURRENCE) return `passes the limit of ${grouped(MAX_OCCURRENCE)} occurrences.`;
  return last !== undefined && last < first ? `runs backwards. Write ${last}:${first}.` : undefined;
}

/** Reads `2`, `1:3`, `2:*` or `*`, with commas between the dimensions. A lone number is one occurrence. */
export function readSubscripts(typed: string): Subscript[] | undefined {
  const parts = typed.replace(/\s/g, '').split(',');
  if (!parts.every((part) => /^(\d+:)?(\d+|\*)$/.test(part))) return undefined;
  return parts.map((part) => {
    const [first, last = first] = part.split(':').map((end) => (end === '*' ? Infinity : Number(end)));
    return { first: first === Infinity ? 1 : first, last: last === Infinity ? undefined : last };
  });
}

export function subscriptText(subscripts: readonly Subscript[]): string {
  const spell = ({ first, last }: Subscript): string =>
    first === last ? String(first) : first === 1 && last === undefined ? '*' : `${first}:${last ?? '*'}`;
  return `(${subscripts.map(spell).join(',')})`;
}

/** A range as the manual's prose writes it, `1-3`, with its span and its right spelling. */
function dashedRange(cursor: Cursor, ahead = 0): (Span & { fix: string }) | undefined {
  const [first, last] = [cursor.peek(ahead), cursor.peek(ahead + 2)];
  const isDashed = first.kind === 'number' && cursor.spelling(ahead + 1) === '-' && last.kind === 'number';
  return isDashed ? { from: first.from, to: last.to, fix: `${first.value}:${last.value}` } : undefined;
}

/** Whether a parenthesis that comes `ahead` opens subscripts, and not a function's operand. */
export function atSubscripts(cursor: Cursor, ahead = 0): boolean {
  const first = ahead + (cursor.spelling(ahead + 1) === '-' ? 2 : 1);
  if (cursor.spelling(ahead) === '(' && (cursor.peek(first).kind === 'end' || dashedRange(cursor, first))) return true;
  const ends = [')', ':', ','].includes(cursor.spelling(first + 1)) || cursor.peek(first + 1).kind === 'end';
  return (
    cursor.spelling(ahead) === '(' && ends && (cursor.peek(first).kind === 'number' || cursor.spelling(first) === '*')
  );
}

function index(cursor: Cursor): number | undefined {
  if (cursor.accept('*')) return undefined;
  if (cursor.peek().kind !== 'number' || !/^\d+$/.test(cursor.peek().value))
    cursor.expected('the number of an occurrence, from 1, or * for all');
  return Number(cursor.next().value);
}

/** The subscripts after a name, if a parenthesis comes next. */
export function parseSubscripts(cursor: Cursor, name: Span): Subscripts | undefined {
  if (!cursor.accept('(')) return undefined;
  const subscripts: Subscript[] = [];
  do {
    const dashed = dashedRange(cursor);
    if (dashed) cursor.fail('syntax', `Write a range of occurrences as ${dashed.fix}.`, dashed, dashed.fix);
    const [start, first] = [cursor.peek(), index(cursor)];
    const subscript = { first: first ?? 1, last: first !== undefined && cursor.accept(':') ? index(cursor) : first };
    const [problem, span] = [subscriptProblem(subscript), cursor.since(start)];
    const fix = subscript.last && subscript.last < subscript.first ? `${subscript.last}:${subscript.first}` : undefined;
    if (problem) cursor.fail('bad-index', `This subscript ${problem}`, span, fix);
    subscripts.push(subscript);
  } while (cursor.accept(','));
  if (!cursor.accept(')')) cursor.expected('a closing parenthesis');
  return { subscripts, span: cursor.since(name) };
}
