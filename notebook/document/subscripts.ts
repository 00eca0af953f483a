import { FUNCTIONS, RESERVED, type Span, type Token, tokenize } from '../../core/index.ts';

/** Words that are no field's name, unless a field has it. */
export const KEYWORDS: ReadonlySet<string> = new Set([
  ...RESERVED,
  ...'ALL ACCEPT REJECT STOP EQ NE LT LE GT GE ST SCAN MASK'.split(' '),
]);

/** `FEE(2)` as `FEE` and `(2)`. */
export function splitSubscript(text: string): [name: string, subscript: string] {
  const at = text.search(/\([\d\s:*,]+\)\s*$/);
  return at > 0 ? [text.slice(0, at).trimEnd(), text.slice(at).replace(/\s/g, '')] : [text, ''];
}

export function firstSubscript(dimensions: number): string {
  return `(${Array<string>(dimensions).fill('1').join()})`;
}

/** How many dimensions a subscript narrows to one occurrence. */
export function pickedBy(subscript: string): number {
  return subscript.split(/[(,)]/).filter((part) => /^\d+$/.test(part)).length;
}

/** A subscript in an editor, from its parenthesis on. */
export interface Subscript extends Span {
  readonly closed: boolean;
}

function isName({ kind, value }: Token): boolean {
  const word = value.toUpperCase();
  return kind === 'quoted-name' || (kind === 'word' && !KEYWORDS.has(word) && !FUNCTIONS.some((name) => name === word));
}

export function subscriptsIn(tokens: readonly Token[]): Subscript[] {
  const isSymbol = (at: number, symbols: string): boolean =>
    tokens[at]?.kind === 'symbol' && symbols.includes(tokens[at].value);
  return tokens.flatMap((token, i) => {
    if (!isSymbol(i + 1, '(') || !isName(token)) return [];
    let last = i + 1;
    while (tokens[last + 1]?.kind === 'number' || isSymbol(last + 1, ':,*')) last++;
    const closed = isSymbol(last + 1, ')');
    return { from: tokens[i + 1].from, to: tokens[closed ? last + 1 : last].to, closed };
  });
}

/** An editor's text with each field by its bare name. */
export function withoutSubscripts(text: string): string {
  return subscriptsIn(tokenize(text).tokens)
    .filter(({ closed }) => closed)
    .reduceRight((rest, { from, to }) => `${rest.slice(0, from)} ${rest.slice(to)}`, text);
}
