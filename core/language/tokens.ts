import { type Diagnostic, error, type Span } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';

export type TokenKind =
  | 'word'
  | 'quoted-name'
  | 'number'
  | 'text'
  | 'date'
  | 'time'
  | 'timestamp'
  | 'hex'
  | 'symbol'
  | 'comment'
  | 'invalid'
  | 'end';

export interface Token extends Span {
  readonly kind: TokenKind;
  /** The token without its quotes and prefix. */
  readonly value: string;
}

const LETTER = '[\\p{L}\\p{N}\\p{M}_#$@]';
const NUMBER = new RegExp(`(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?(?!${LETTER})`, 'uy');
const WORD = new RegExp(`${LETTER}+(?:-+${LETTER}+)*`, 'uy');
const BARE_DATE = /\d{4}-\d\d-\d\d(?!\d)/y;
const COMMENT = /\/\*.*/y;
const SYMBOL = /[\^¬!<>]=|<>|[-+*/|!=<>(),:.]/y;
const FOREIGN = /==|:=|=>|=<|&&|\|\|/y;
// prettier-ignore
const OUR_SPELLING: Readonly<Record<string, string>> = {
  '==': '=', ':=': '=', '=>': '>=', '=<': '<=', '&&': 'AND', '||': '|',
};
const MAX_TOKENS = 100_000;
const BLANKS = /\s*/y;
const PREFIXES: Readonly<Record<string, TokenKind | undefined>> = { D: 'date', T: 'time', E: 'timestamp', H: 'hex' };

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** Where the quoted text that opens at `at` ends, or its line does. A doubled quote stands for one. */
function quotedEnd(text: string, at: number): { to: number; closed: boolean } {
  let to = at + 1;
  for (; to < text.length && text[to] !== '\n'; to++) {
    if (text[to] !== text[at]) continue;
    if (text[to + 1] !== text[at]) return { to: to + 1, closed: true };
    to++;
  }
  return { to, closed: false };
}

function readToken(text: string, from: number, afterName: boolean, diagnostics: Diagnostic[]): Token {
  const token = (kind: TokenKind, value: string, to = from + value.length): Token => ({ kind, value, from, to });
  const invalid = (to: number, code: string, message: string, fix?: string): Token => {
    diagnostics.push(error(code, message, { span: { from, to }, fix }));
    return token('invalid', text.slice(from, to));
  };

  const prefix = text[from + 1] === "'" ? PREFIXES[text[from].toUpperCase()] : undefined;
  const opening = prefix ? from + 1 : from;
  const quote = text[opening];
  if (quote === "'" || quote === '"') {
    const { to, closed } = quotedEnd(text, opening);
    if (!closed) return invalid(to, 'open-quote', `This text has no closing ${quote}.`, text.slice(from, to) + quote);
    const value = text.slice(opening + 1, to - 1).replaceAll(quote + quote, quote);
    return token(prefix ?? (quote === '"' ? 'quoted-name' : 'text'), value, to);
  }
  const date = matchAt(BARE_DATE, text, from);
  if (date) return invalid(from + date.length, 'syntax', `Write a date as D'${date}'.`, `D'${date}'`);
  const foreign = matchAt(FOREIGN, text, from);
  if (foreign) {
    const fix = OUR_SPELLING[foreign];
    const or = foreign === '||' ? ' to join text, and OR between conditions' : '';
    return invalid(from + foreign.length, 'syntax', `Instead of ${foreign}, write ${fix}${or}.`, fix);
  }
  if (afterName && text[from] === '.') return token('symbol', '.');
  for (const [kind, pattern] of [
    ['comment', COMMENT],
    ['number', NUMBER],
    ['word', WORD],
    ['symbol', SYMBOL],
  ] as const) {
    const value = matchAt(pattern, text, from);
    if (value) return token(kind, value);
  }
  const curly = matchAt(/[‘“]([^‘’“”\n]*)[’”]/y, text, from);
  if (curly) {
    const fix = `'${curly.slice(1, -1)}'`;
    return invalid(from + curly.length, 'syntax', `Write text between straight apostrophes: ${fix}.`, fix);
  }
  const bracketed = matchAt(/\[[\d\s:,*]+\]/y, text, from);
  if (bracketed) {
    const fix = `(${bracketed.slice(1, -1)})`;
    return invalid(from + bracketed.length, 'syntax', `Occurrences are picked in parentheses: ${fix}.`, fix);
  }
  const character = String.fromCodePoint(text.codePointAt(from) ?? 0);
  const message = `${JSON.stringify(character)} has no meaning here. Put text in apostrophes, and an odd field name in double quotes.`;
  return invalid(from + character.length, 'syntax', message);
}

/** Splits an editor's text into tokens, the last of kind `end`. */
export function tokenize(text: string): { tokens: Token[]; diagnostics: Diagnostic[] } {
  const tokens: Token[] = [];
  const diagnostics: Diagnostic[] = [];
  for (let at = 0; ;) {
    const last = tokens.at(-1);
    const from = at + (matchAt(BLANKS, text, at)?.length ?? 0);
    if (from >= text.length) return { tokens: [...tokens, { kind: 'end', value: '', from: at, to: at }], diagnostics };
    if (tokens.length === MAX_TOKENS) {
      const message = `This editor has more than the limit of ${grouped(MAX_TOKENS)} words and signs.`;
      const refusal = error('limit', message, { span: { from, to: from + 1 } });
      return { tokens: [{ kind: 'end', value: '', from: 0, to: 0 }], diagnostics: [refusal] };
    }
    const afterName = from === at && (last?.kind === 'word' || last?.kind === 'quoted-name');
    const token = readToken(text, from, afterName, diagnostics);
    tokens.push(token);
    at = token.to;
  }
}
