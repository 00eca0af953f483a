import { type Span } from '../diagnostics/diagnostic.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { type Parsed, parseSelection } from '../language/parse-editors.ts';
import { type Syntax } from '../language/syntax.ts';
import { type Token, tokenize } from '../language/tokens.ts';
import { functionOf } from '../letters/placeholders.ts';

export interface ParsedCondition extends Parsed<Syntax> {
  /** Each system function, with the parentheses that hold its field. */
  readonly functions: readonly { readonly name: SystemFunction; readonly span: Span }[];
}

function isSymbol(token: Token | undefined, value: string): boolean {
  return token?.kind === 'symbol' && token.value === value;
}

/** A condition of the logic's language, in which `SUM(NET)` is also a value. The parser sees that as `(NET)`. */
export function parseCondition(text: string): ParsedCondition {
  const { tokens } = tokenize(text);
  let plain = text;
  const functions = tokens.flatMap((token, at) => {
    const name = token.kind === 'word' && isSymbol(tokens[at + 1], '(') ? functionOf(token.value) : undefined;
    if (!name) return [];
    let end = at + 2;
    for (let depth = 1; depth && end < tokens.length - 1 && end < at + 24; end++)
      depth += Number(isSymbol(tokens[end], '(')) - Number(isSymbol(tokens[end], ')'));
    const span = { from: tokens[at + 1].from, to: tokens[end - 1].to };
    const node = parseSelection(text.slice(span.from, span.to)).statements.at(0)?.node;
    if (node !== 'name' && node !== 'occurrence') return [];
    plain = plain.slice(0, token.from) + ' '.repeat(token.to - token.from) + plain.slice(token.to);
    return { name, span };
  });
  return { ...parseSelection(plain), functions };
}
