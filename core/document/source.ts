import { isMap, isNode, isScalar, isSeq, type Node, type Scalar } from 'yaml';
import { type Diagnostic, type Path, type Span } from '../diagnostics/diagnostic.ts';
import { withoutSecrets } from './connection.ts';
import { type Yaml } from './read-yaml.ts';

/** As the last step of a path, means the key before it and not that key's value. */
export const KEY_OF = '#key';

/** A notebook's text, with the name that diagnostics call it by. */
export interface Source {
  readonly name: string;
  readonly text: string;
  readonly yaml?: Yaml;
  /** Rewrites each diagnostic before it is located, for a run that is narrowed or whose user may not see everything. */
  readonly shown?: (diagnostic: Diagnostic) => Diagnostic;
}

const EXCERPT_LENGTH = 120;
/** How far around an excerpt a database's URL is looked for. */
const SECRET_LENGTH = 1000;

/** The node at a path or, where that is missing, the nearest one above it. */
function nodeAt(yaml: Yaml, path: Path): { node?: Node; exact: boolean } {
  let node = isNode(yaml.root) ? yaml.root : undefined;
  for (const [i, step] of path.entries()) {
    node = yaml.targets.get(node) ?? node;
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === String(step)) : undefined;
    if (path[i + 1] === KEY_OF && isNode(pair?.key)) return { node: pair.key, exact: true };
    const child = isSeq(node) ? node.items[Number(step)] : pair?.value;
    if (!isNode(child)) return { node, exact: false };
    node = child;
  }
  return { node: yaml.targets.get(node) ?? node, exact: true };
}

const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^\r\n])/y;

/** Where a character of a scalar's value lies in the file, past quotes, escapes, indents and folded lines. */
function characterSpan(text: string, node: Scalar, offset: number): Span {
  const value = String(node.value);
  const [start, end] = node.range ?? [0, 0];
  const block = node.type === 'BLOCK_LITERAL' || node.type === 'BLOCK_FOLDED';
  let at = block ? text.indexOf('\n', start) + 1 : node.type === 'PLAIN' ? start : start + 1;
  const blank = (character: string | undefined): boolean => character !== undefined && ' \t\r\n'.includes(character);
  for (let i = 0; i <= offset && i < value.length && at < end;) {
    ESCAPE.lastIndex = at;
    const escape = node.type === 'QUOTE_DOUBLE' ? ESCAPE.exec(text)?.[0] : undefined;
    const doubled = node.type === 'QUOTE_SINGLE' && text[at] === "'";
    if (!escape && text[at] !== value[i] && !(blank(text[at]) && blank(value[i]))) {
      at++;
      continue;
    }
    const to = at + (escape?.length ?? (doubled ? 2 : 1));
    // One \U escape can stand for both halves of a surrogate pair.
    i += escape?.[1] === 'U' && parseInt(escape.slice(2), 16) > 0xffff ? 2 : 1;
    if (i > offset) return { from: at, to };
    at = to;
  }
  return { from: Math.min(at, end), to: Math.min(at + 1, end) };
}

function fileSpan({ text, yaml }: Source, { path, span }: Diagnostic): Span | undefined {
  if (!path || !yaml) return span;
  const { node, exact } = nodeAt(yaml, path);
  const [from, to] = node?.range ?? [0, 0];
  if (!exact || !span || !isScalar(node)) return { from, to };
  const last = span.to > 0 ? characterSpan(text, node, span.to - 1).to : from;
  return { from: span.to > span.from ? characterSpan(text, node, span.from).from : last, to: last };
}

/** The line, column and excerpt of a span of a text. */
function position(text: string, { from, to }: Span): Partial<Diagnostic> {
  const start = from === 0 ? 0 : text.lastIndexOf('\n', from - 1) + 1;
  const lineEnd = text.indexOf('\n', from);
  const end = lineEnd < 0 ? text.length : lineEnd - (text[lineEnd - 1] === '\r' ? 1 : 0);
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < start; at = text.indexOf('\n', at + 1)) line++;
  const shown = end - start > EXCERPT_LENGTH ? Math.max(start, from - EXCERPT_LENGTH / 2) : start;
  const before = Math.max(start, shown - SECRET_LENGTH);
  const masked = withoutSecrets(text.slice(before, Math.min(end, shown + SECRET_LENGTH)));
  return {
    line,
    column: from - start + 1,
    length: Math.max(1, Math.min(to, end) - from),
    excerpt: masked.slice(shown - before, shown - before + EXCERPT_LENGTH),
    excerptColumn: shown > start ? shown - start + 1 : undefined,
  };
}

/** Adds the file, line and column to a diagnostic about the notebook. One about a data file has them already. */
export function locate(source: Source, given: Diagnostic): Diagnostic {
  const diagnostic = source.shown?.(given) ?? given;
  if (diagnostic.file !== undefined) return diagnostic;
  const span = fileSpan(source, diagnostic);
  return { ...diagnostic, file: source.name, ...(span && position(source.text, span)) };
}
