import { Marked, type MarkedToken, type Token, type Tokens } from 'marked';
import {
  type Block,
  type Emphasis,
  type Inline,
  type InlineReader,
  type MarkupReader,
  type Paragraph,
  STAND_IN,
  type TextLine,
} from './template.ts';

const asText = (): undefined => undefined;
// Paper has no use for these, and what is typed must not vanish.
const markdown = new Marked({ gfm: true, tokenizer: { def: asText, del: asText, html: asText, url: asText } });

// prettier-ignore
const ENTITIES: Readonly<Record<string, string | undefined>> = {
  nbsp: '\u00a0', amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", copy: '©', reg: '®', trade: '™', euro: '€',
  pound: '£', sect: '§', middot: '·', bull: '•', ndash: '–', mdash: '—', hellip: '…',
};
/** A line that is typed this long was broken only to fit an editor; a shorter one, if the next goes on in lower case. */
const [LONG_LINE, UNFINISHED_LINE] = [60, 40];
/** A line with fewer characters of its own is a row of placeholders, as in an address. */
const LEAST_PROSE = 20;
const QUOTE_INDENT = 4;
const MAX_INDENT = 16;

function decoded(text: string): string {
  return text.replace(
    /&(?:([a-z]+)|#(\d{1,7})|#x([\da-f]{1,6}));/gi,
    (typed, name?: string, ten?: string, hex?: string) => {
      if (name) return (Object.hasOwn(ENTITIES, name) && ENTITIES[name]) || typed;
      const code = ten ? Number(ten) : parseInt(hex ?? '', 16);
      return code > 0x10ffff || (code >= 0xd800 && code <= 0xe001) ? typed : String.fromCodePoint(code);
    },
  );
}

function hasSurplusCells({ raw, header }: Tokens.Table): boolean {
  const cells = (line: string): string[] => line.replace(/\\./g, 'x').trim().replace(/^\|/, '').split('|');
  return raw.split('\n').some((line) => cells(line).slice(header.length).join('').trim());
}

class Reader {
  readonly blocks: Block[] = [];
  private readonly inlines: InlineReader;
  private readonly typedLength: (text: string) => number;

  constructor(inlines: InlineReader, typedLength: (text: string) => number) {
    this.inlines = inlines;
    this.typedLength = typedLength;
  }

  private runsOn(line: string, next = ''): boolean {
    const least = /^\p{Ll}+[,.;:]?(\s|$)/u.test(next.trim()) ? UNFINISHED_LINE : LONG_LINE;
    return this.typedLength(line) >= least && line.replace(STAND_IN, '').length >= LEAST_PROSE;
  }

  /** `source` is the text that the tokens were read from, whose lines say which breaks are meant. */
  private lines(tokens: readonly Token[], source: string): TextLine[] {
    const typed = source.split('\n');
    const lines: Inline[][] = [[]];
    let row = 0;
    const add = (text: string, emphasis: Emphasis): void => {
      text.split('\n').forEach((part, i) => {
        const ended = i ? (typed.at(row++) ?? '') : undefined;
        if (ended !== undefined && !this.runsOn(ended, typed.at(row))) lines.push([]);
        else if (ended)
          lines[lines.length - 1].push({ text: ' ', parts: /[.!?:][*_"”)]*$/.test(ended.trim().slice(-8)) });
        for (const inline of this.inlines(part, emphasis)) lines[lines.length - 1].push(inline);
      });
    };
    const visit = (token: MarkedToken, emphasis: Emphasis): void => {
      const within = (more?: Emphasis): void =>
        (token as Tokens.Em).tokens.forEach((each) => visit(each as MarkedToken, { ...emphasis, ...more }));
      switch (token.type) {
        case 'strong':
          return within({ bold: true });
        case 'em':
          return within({ italic: true });
        case 'link':
          within();
          return token.href.replace(/^mailto:/, '') === token.text ? undefined : add(` (${token.href})`, emphasis);
        case 'br':
          row++;
          return void lines.push([]);
        case 'html':
          return /^<br\s*\/?>$/i.test(token.raw) ? void lines.push([]) : add(token.raw, emphasis);
        case 'text':
          return add(decoded(token.raw), emphasis);
        default:
          return add(token.type === 'escape' || token.type === 'codespan' ? token.text : token.raw, emphasis);
      }
    };
    for (const token of tokens) visit(token as MarkedToken, {});
    // A <br> at the end of a typed line is one break, not two.
    return /<br\s*\/?>\s*\n/i.test(source) ? lines.filter((line) => line.length) : lines;
  }

  private list({ items, ordered, start }: Tokens.List, indent: number): void {
    const first = ordered ? Number(start) : undefined;
    const list = { start: first, width: first === undefined ? 2 : String(first + items.length - 1).length + 2 };
    const inner = Math.min(MAX_INDENT, indent) + list.width + (indent ? 0 : 2);
    for (const { tokens, raw, task, checked } of items) {
      const at = this.blocks.length;
      this.read(tokens, inner);
      const opening = this.blocks.at(at);
      const box: Inline[] =
        task && !tokens.some(({ type }) => type === 'paragraph') ? [{ text: checked ? '[x] ' : '[ ] ' }] : [];
      if (opening?.kind === 'paragraph')
        this.blocks[at] = { ...opening, lines: opening.lines.with(0, [...box, ...opening.lines[0]]), item: { list } };
      this.gapAfter(raw);
    }
  }

  private table({ header, rows, align }: Tokens.Table): void {
    const cells = (row: readonly Tokens.TableCell[]): TextLine[][] =>
      row.map(({ tokens, text }) => this.lines(tokens, text));
    // Markdown demands a first row. If it is blank, or the only one, the table only arranges texts.
    const named = header.some(({ text }) => text) ? [cells(header)] : [];
    const alignments = align.map((each) => each ?? 'left');
    if (rows.length) this.blocks.push({ kind: 'table', alignments, header: named.at(0), rows: rows.map(cells) });
    else this.blocks.push({ kind: 'table', alignments, rows: named });
  }

  /** As many empty lines print as are typed, which leaves room for a signature. */
  private gapAfter(raw: string): void {
    const lines = raw.slice(raw.trimEnd().length).split('\n').length - 2;
    if (lines > 0) this.blocks.push({ kind: 'gap', lines });
  }

  private block(token: MarkedToken, indent: number): unknown {
    const paragraph = (lines: TextLine[], more?: Partial<Paragraph>): unknown =>
      this.blocks.push({ kind: 'paragraph', lines, indent, ...more });
    switch (token.type) {
      case 'heading':
        return paragraph(this.lines(token.tokens, token.text), { heading: token.depth });
      case 'paragraph':
      case 'text':
        return paragraph(this.lines(token.tokens ?? [], token.text));
      case 'code': {
        const text = token.codeBlockStyle ? token.raw.trimEnd() : token.text;
        return paragraph(
          text.split('\n').map((line) => this.inlines(line)),
          { verbatim: true },
        );
      }
      case 'blockquote':
        return this.read(token.tokens, Math.min(MAX_INDENT, indent + QUOTE_INDENT));
      case 'list':
        return this.list(token, indent);
      case 'table':
        // Markdown would drop the cells that the first row has no place for.
        if (!hasSurplusCells(token)) return this.table(token);
        return paragraph(
          token.raw
            .trim()
            .split('\n')
            .map((line) => this.inlines(line)),
        );
      case 'hr':
        // A long run of underscores is a line to sign on.
        return this.blocks.push({ kind: 'rule', width: /_{10,}/.exec(token.raw)?.[0].length });
      default:
        return undefined;
    }
  }

  read(tokens: readonly Token[], indent: number): void {
    tokens.forEach((token, i) => {
      this.block(token as MarkedToken, indent);
      if (token.type !== 'space') this.gapAfter(token.raw + (tokens[i + 1]?.type === 'space' ? tokens[i + 1].raw : ''));
    });
  }
}

export const readMarkdown: MarkupReader = (text, inlines, typedLength) => {
  const reader = new Reader(inlines, typedLength);
  reader.read(markdown.lexer(text), 0);
  return reader.blocks;
};
