import { type Diagnostic, error, type Span } from '../diagnostics/diagnostic.ts';
import { nearest } from '../diagnostics/wording.ts';
import { type Token, tokenize } from './tokens.ts';

/** Abandons the statement being parsed, once its fault is reported. */
export class Abandon extends Error {}

/** The parser's place in the tokens of one editor. */
export class Cursor {
  readonly diagnostics: Diagnostic[];
  readonly text: string;
  private readonly tokens: readonly Token[];
  private at = 0;

  constructor(text: string) {
    const { tokens, diagnostics } = tokenize(text);
    this.text = text;
    this.tokens = tokens.filter((token) => token.kind !== 'comment');
    this.diagnostics = diagnostics;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.at + ahead, this.tokens.length - 1))];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.at++;
    return token;
  }

  get done(): boolean {
    return this.peek().kind === 'end';
  }

  /** The keyword or symbol that a token would be, in capitals. */
  spelling(ahead = 0): string {
    const { kind, value } = this.peek(ahead);
    return kind === 'word' || kind === 'symbol' ? value.toUpperCase() : '';
  }

  /** Takes the next token if it is one of these keywords or symbols. */
  accept<T extends string>(...choices: readonly T[]): T | undefined {
    const spelling = this.spelling();
    const found = choices.find((choice) => choice === spelling);
    if (found) this.at++;
    return found;
  }

  startsLine(): boolean {
    return this.text.slice(this.peek(-1).to, this.peek().from).includes('\n');
  }

  /** From a token or node to the last token taken. */
  since(start: Span): Span {
    return { from: start.from, to: this.peek(-1).to };
  }

  fail(code: string, message: string, { from, to }: Span, fix?: string): never {
    this.diagnostics.push(error(code, message, { span: { from, to }, fix }));
    throw new Abandon();
  }

  /** Fails at the next token. One that resembles any of `keywords` gets it as its fix. */
  expected(what: string, keywords: readonly string[] = []): never {
    const token = this.peek();
    if (token.kind === 'invalid') throw new Abandon();
    const source = (each: Token): string => this.text.slice(each.from, Math.min(each.to, each.from + 40));
    if (token.kind === 'end') {
      const last = this.peek(-1);
      this.fail('syntax', `Expected ${what} after ${source(last)}.`, { from: last.to, to: last.to });
    }
    const fix =
      token.kind === 'word'
        ? nearest(
            token.value,
            keywords.filter((keyword) => keyword !== this.spelling()),
          )
        : undefined;
    this.fail(
      'syntax',
      `Expected ${what}, but found ${source(token)}.${fix ? ` Did you mean ${fix}?` : ''}`,
      token,
      fix,
    );
  }
}
