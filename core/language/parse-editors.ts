import { type Diagnostic } from '../diagnostics/diagnostic.ts';
import { nearest } from '../diagnostics/wording.ts';
import { Abandon, Cursor } from './cursor.ts';
import { atName, ExpressionParser } from './parse-expression.ts';
import { parseSubscripts } from './subscripts.ts';
import { type AssignmentSyntax, type IfSyntax, type Syntax, type Verdict } from './syntax.ts';

/** The statements that parsed, and a diagnostic for each that did not. */
export interface Parsed<T> {
  readonly statements: readonly T[];
  readonly diagnostics: readonly Diagnostic[];
}

const VERDICTS: readonly Verdict[] = ['ACCEPT', 'REJECT', 'STOP'];
const MAX_DIAGNOSTICS = 100;

function parseAll<T>(text: string, statement: (cursor: Cursor) => T, resumes: (cursor: Cursor) => boolean): Parsed<T> {
  const cursor = new Cursor(text);
  const statements: T[] = [];
  while (!cursor.done && cursor.diagnostics.length < MAX_DIAGNOSTICS) {
    const start = cursor.peek();
    try {
      statements.push(statement(cursor));
    } catch (thrown) {
      if (!(thrown instanceof Abandon)) throw thrown;
      while (!cursor.done && (cursor.peek() === start || !resumes(cursor))) cursor.next();
    }
  }
  return { statements, diagnostics: cursor.diagnostics.slice(0, MAX_DIAGNOSTICS) };
}

/** No statement, for `ALL` or nothing; otherwise one condition. */
export function parseSelection(text: string): Parsed<Syntax> {
  const probe = new Cursor(text);
  if (probe.accept('ALL') && probe.done) return { statements: [], diagnostics: [] };
  return parseAll(text, selection, () => false);
}

function selection(cursor: Cursor): Syntax {
  const condition = new ExpressionParser(cursor).condition();
  if (!cursor.done) cursor.expected('AND, OR or the end of the selection', ['AND', 'OR', 'THRU']);
  return condition;
}

function atAssignment(cursor: Cursor): boolean {
  return cursor.spelling() === 'ROUNDED' || (atName(cursor) && ['=', 'EQ', '.', '('].includes(cursor.spelling(1)));
}

function assignment(cursor: Cursor): AssignmentSyntax {
  const start = cursor.peek();
  const parser = new ExpressionParser(cursor);
  const rounded = Boolean(cursor.accept('ROUNDED'));
  if (cursor.spelling() === 'IF')
    cursor.fail('syntax', 'IF belongs in the logic, not in the calculation.', cursor.peek());
  if (atName(cursor) && atName(cursor, 1) && cursor.spelling(1) !== 'EQ' && nearest(start.value, ['ROUNDED'])) {
    cursor.expected('a field and =', ['ROUNDED']);
  }
  const target = parser.name();
  const picked = parseSubscripts(cursor, target.span);
  if (!cursor.accept('=', 'EQ')) cursor.expected(`= to give ${target.name} a value`);
  const value = parser.value();
  return { rounded, target, picked, value, span: cursor.since(start) };
}

export function parseCalculation(text: string): Parsed<AssignmentSyntax> {
  return parseAll(text, assignment, (cursor) => cursor.startsLine() && atAssignment(cursor));
}

function atVerdict(cursor: Cursor): boolean {
  return VERDICTS.some((verdict) => verdict === cursor.spelling()) && !atAssignment(cursor);
}

function assignments(cursor: Cursor, what: string): AssignmentSyntax[] {
  const list: AssignmentSyntax[] = [];
  do {
    if (atVerdict(cursor)) cursor.fail('syntax', `${cursor.spelling()} must stand alone after THEN.`, cursor.peek());
    if (!atAssignment(cursor)) {
      if (cursor.spelling() === 'IF')
        cursor.fail('syntax', 'IFs do not nest. Write another IF, and join the conditions with AND.', cursor.peek());
      if (/^END(-?IF)?$/.test(cursor.spelling()))
        cursor.fail('syntax', `An IF ends at the next IF, so leave ${cursor.spelling()} out.`, cursor.peek(), '');
      cursor.expected(what, [...VERDICTS, 'ELSE', 'IF']);
    }
    list.push(assignment(cursor));
  } while (!cursor.done && !['IF', 'ELSE'].includes(cursor.spelling()));
  return list;
}

function ifStatement(cursor: Cursor): IfSyntax {
  const start = cursor.peek();
  if (atAssignment(cursor))
    cursor.fail('syntax', 'A statement without IF belongs in the calculation, not in the logic.', cursor.peek());
  if (!cursor.accept('IF')) cursor.expected('IF', ['IF']);
  const condition = new ExpressionParser(cursor).condition();
  if (!['THEN', 'ELSE'].includes(cursor.spelling())) cursor.expected('THEN or ELSE', ['THEN', 'ELSE', 'AND', 'OR']);
  const hasThen = cursor.accept('THEN');
  if (hasThen && atVerdict(cursor)) {
    const verdict = cursor.accept(...VERDICTS);
    if (!cursor.done && cursor.spelling() !== 'IF') {
      cursor.fail('syntax', `Nothing may follow ${verdict} but the next IF.`, cursor.peek());
    }
    return { condition, verdict, then: [], otherwise: [], span: cursor.since(start) };
  }
  const then = hasThen ? assignments(cursor, 'FIELD = value, ACCEPT, REJECT or STOP') : [];
  const otherwise = cursor.accept('ELSE') ? assignments(cursor, 'FIELD = value') : [];
  return { condition, then, otherwise, span: cursor.since(start) };
}

export function parseLogic(text: string): Parsed<IfSyntax> {
  return parseAll(text, ifStatement, (cursor) => cursor.spelling() === 'IF');
}
