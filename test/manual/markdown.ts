// The manual's pages, as a reader's browser would parse them.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { marked } from 'marked';
import { ROOT } from '../support/command.ts';

function readPage(path) {
  const tokens = [];
  marked.walkTokens(marked.lexer(readFileSync(join(ROOT, path), 'utf8')), (token) => void tokens.push(token));
  const all = (...types) => tokens.filter(({ type }) => types.includes(type));
  return { path, name: basename(path, '.md'), all };
}

const docs = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));

/** Each has its `path`, its `name`, and `all(...types)`, which gives its tokens of those types in order. */
export const PAGES = ['README.md', ...docs.map((name) => `docs/${name}`)].map(readPage);

/** A token's text without its marks. */
export function plain(token) {
  return token.tokens ? token.tokens.map(plain).join('') : token.text;
}

/** The body rows of the one table of a page whose headings start with these. A cell has its `text` and its `code` spans. */
export function rowsOf(name, ...headings) {
  const tables = PAGES.find((page) => page.name === name).all('table');
  const found = tables.filter(({ header }) =>
    headings.every((heading, i) => header[i] && plain(header[i]) === heading),
  );
  if (found.length !== 1) throw new Error(`${name} has ${found.length} tables headed ${headings.join(' | ')}.`);
  const spans = (cell) => cell.tokens.filter(({ type }) => type === 'codespan').map(({ text }) => text);
  return found[0].rows.map((row) => row.map((cell) => ({ text: plain(cell), code: spans(cell) })));
}
