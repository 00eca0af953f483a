import { type Span } from '../diagnostics/diagnostic.ts';
import { SYSTEM_FUNCTIONS, type SystemFunction } from '../document/worksheet-codes.ts';

/** A field's place in a letter: `{NAME}`, `{{NAME}}`, `{NAME?}`, `{NAME:mask}` or `{SUM(NAME)}`. */
export interface Placeholder {
  readonly kind: 'field';
  readonly span: Span;
  /** With its subscripts, if it has any. */
  readonly name: string;
  readonly nameSpan: Span;
  readonly function?: SystemFunction;
  /** Its line is left out where the value is empty or zero. */
  readonly optional: boolean;
  readonly mask?: string;
  readonly maskSpan?: Span;
}

export type Command = 'TABLE' | 'NEW-PAGE';

export type Mark =
  | Placeholder
  /** Alone on its line. */
  | { readonly kind: 'command'; readonly span: Span; readonly command: Command }
  | { readonly kind: 'escape'; readonly span: Span }
  | { readonly kind: 'fault'; readonly span: Span; readonly message: string; readonly fix?: string };

const BRACES = /\\[\\{}]|\{\{((?:"[^"\n]*"|[^{}\n"]){0,500})\}\}|\{((?:"[^"\n]*"|[^{}\n"]){0,500})\}|\{+/g;
const LITERAL = 'For a brace that prints, write \\{.';

export function commandOf(name: string): Command | undefined {
  return /^table$/i.test(name) ? 'TABLE' : /^new[-_ ]?page$/i.test(name) ? 'NEW-PAGE' : undefined;
}

export function functionOf(word: string): SystemFunction | undefined {
  return SYSTEM_FUNCTIONS.find((each) => each === word.toUpperCase());
}

/** A range of occurrences and a quoted name may have colons of their own. */
function maskColon(inside: string): number {
  let [depth, quoted] = [0, false];
  for (let at = 0; at < inside.length; at++) {
    if (inside[at] === '"') quoted = !quoted;
    else if (quoted) continue;
    else if (inside[at] === '(') depth++;
    else if (inside[at] === ')') depth--;
    else if (inside[at] === ':' && depth <= 0) return at;
  }
  return inside.length;
}

function trimmed(text: string, { from, to }: Span): Span {
  const part = text.slice(from, to);
  const start = from + part.length - part.trimStart().length;
  return { from: start, to: start + part.trim().length };
}

function isAlone(text: string, { from, to }: Span): boolean {
  const end = text.indexOf('\n', to);
  return !(text.slice(text.lastIndexOf('\n', from) + 1, from) + text.slice(to, end < 0 ? undefined : end)).trim();
}

function placeholderAt(text: string, span: Span, inner: Span): Mark {
  const textOf = ({ from, to }: Span): string => text.slice(from, to);
  const command = commandOf(textOf(inner).trim());
  if (command && isAlone(text, span)) return { kind: 'command', span, command };

  const colon = inner.from + maskColon(textOf(inner));
  const maskSpan = colon < inner.to ? trimmed(text, { from: colon + 1, to: inner.to }) : undefined;
  let nameSpan = trimmed(text, { from: inner.from, to: colon });
  const optional = textOf(nameSpan).endsWith('?');
  if (optional) nameSpan = trimmed(text, { from: nameSpan.from, to: nameSpan.to - 1 });
  const [, opening = '', word = '', operand = ''] = /^((\w+)\s*\()(.*)\)$/.exec(textOf(nameSpan)) ?? [];
  // MAX(2) is the second occurrence of a field named MAX.
  const applied = /^[\d\s:,*]+$/.test(operand) ? undefined : functionOf(word);
  if (applied) nameSpan = trimmed(text, { from: nameSpan.from + opening.length, to: nameSpan.to - 1 });

  const name = textOf(nameSpan);
  if (!name) return { kind: 'fault', span, message: `This placeholder names no field. ${LITERAL}` };
  const mask = (maskSpan && textOf(maskSpan)) || undefined;
  return { kind: 'field', span, name, nameSpan, function: applied, optional, mask, maskSpan };
}

/** Everything in a letter's text that is not to be taken as typed, in order. */
export function marksIn(text: string): Mark[] {
  return [...text.matchAll(BRACES)].flatMap((match): Mark | [] => {
    const [typed, double, single] = match as (string | undefined)[] as [string, string?, string?];
    const span = { from: match.index, to: match.index + typed.length };
    if (typed === '\\\\') return [];
    if (typed.startsWith('\\')) return { kind: 'escape', span };
    if ((double ?? single) === undefined)
      return { kind: 'fault', span, message: `This placeholder is not closed on its line. ${LITERAL}` };
    const braces = double === undefined ? 1 : 2;
    return placeholderAt(text, span, { from: span.from + braces, to: span.to - braces });
  });
}
