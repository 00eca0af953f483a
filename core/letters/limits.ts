import { grouped } from '../diagnostics/wording.ts';

const [MAX_CHARACTERS, MAX_NESTING, MAX_EMPHASES] = [50_000, 20, 1000];
const TOO_DEEP = new RegExp(String.raw`^[ \t]*(?:(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])[ \t]*){${MAX_NESTING + 1}}`, 'm');
const RULE = /^[-*_= \t]+$/gm;

/** What is too much in a text. The Markdown reader recurses for each level, and slows with the square of a paragraph's marks. */
export function beyondLimit(text: string, isMarkdown: boolean): string | undefined {
  if (text.length > MAX_CHARACTERS) return `has more than the limit of ${grouped(MAX_CHARACTERS)} characters`;
  if (!isMarkdown) return undefined;
  const prose = text.replace(RULE, (line) => (line.length <= 200 ? '-' : line));
  if (TOO_DEEP.test(prose)) return `nests lists and quotations deeper than the limit of ${MAX_NESTING} levels`;
  return prose.split(/\n\s*\n/).some((paragraph) => paragraph.split(/[*_]+/).length > MAX_EMPHASES + 1)
    ? `has a paragraph with more than the limit of ${grouped(MAX_EMPHASES)} marks for bold or italic`
    : undefined;
}
