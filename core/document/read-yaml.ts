import { Composer, CST, type Document, isAlias, isMap, isScalar, isSeq, type Node, Parser } from 'yaml';
import { type Diagnostic, error, FanfoldError, fault, type Span } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';

export const MAX_NOTEBOOK_LENGTH = 16 * 1024 * 1024;
export const MAX_DEPTH = 32;
export const MAX_ALIASES = 1000;
/** Values in a notebook, counting each as often as aliases repeat it. */
export const MAX_VALUES = 200_000;

/** A notebook's values as they were typed, before their keys give them a meaning. */
export type Tree = string | undefined | Tree[] | { [key: string]: Tree };

export interface Yaml {
  readonly root: unknown;
  readonly tree: Tree;
  /** The node that each alias stands for. */
  readonly targets: ReadonlyMap<unknown, Node>;
}

function spanOf(node: Node): Span {
  return { from: node.range?.[0] ?? 0, to: node.range?.[1] ?? 0 };
}

function overLimit(what: string, span?: Span): FanfoldError {
  return fault('limit', `The notebook has more than the limit of ${what}.`, { span });
}

/** Composing recurses, so depth and size are refused first, on the flat stream of the parser. */
function parseWithinLimits(text: string): CST.Token[] {
  const tokens = [...new Parser().parse(text)];
  let count = 0;
  const pending = tokens.map((token): [CST.Token | null | undefined, number] => [
    token.type === 'document' ? token.value : null,
    1,
  ]);
  for (let next; (next = pending.pop());) {
    const [token, depth] = next;
    if (!CST.isCollection(token)) continue;
    const span = { from: token.offset, to: token.offset + 1 };
    if (depth > MAX_DEPTH) throw overLimit(`${MAX_DEPTH} levels of nesting`, span);
    if ((count += token.items.length) > MAX_VALUES) throw overLimit(`${grouped(MAX_VALUES)} values`, span);
    for (const item of token.items) pending.push([item.key, depth + 1], [item.value, depth + 1]);
  }
  return tokens;
}

function syntaxErrors(document: Document.Parsed): Diagnostic[] {
  // One slip upsets the lines after it, so only the first is worth reading.
  return document.errors.slice(0, 1).map(({ code, message, pos }) => {
    const span = { from: pos[0], to: pos[1] };
    if (code === 'BAD_ALIAS' && message.startsWith('Alias cannot be an empty'))
      return error('yaml', 'A star needs quotes: "*".', { span, fix: '"*"' });
    const quoting = ['BLOCK_AS_IMPLICIT_KEY', 'UNEXPECTED_TOKEN', 'BAD_SCALAR_START'].includes(code);
    const hint = quoting ? ' If this is one value, put it in double quotes, or on the next line after a |.' : '';
    return error('yaml', `${message.replace(/\.$/, '')}.${hint}`, { span });
  });
}

/** Throws a `FanfoldError` whose spans are places in `text`. */
export function readYaml(text: string): Yaml {
  if (text.length > MAX_NOTEBOOK_LENGTH) throw overLimit(`${grouped(MAX_NOTEBOOK_LENGTH)} characters`);
  // The library's own search for repeated keys takes quadratic time.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, keepSourceTokens: false });
  const [document, second] = [...composer.compose(parseWithinLimits(text), true, text.length)] as (
    Document.Parsed | undefined
  )[];
  if (second)
    throw fault('yaml', 'A notebook is one YAML document.', {
      span: { from: second.range[0], to: second.range[0] + 3 },
    });
  if (document?.errors.length) throw new FanfoldError(syntaxErrors(document));

  const anchors = new Map<string, Node>();
  const targets = new Map<unknown, Node>();
  let [values, characters] = [0, 0];

  const convert = (node: unknown, depth: number, repeated: boolean): Tree => {
    if (isAlias(node)) {
      const target = targets.get(node) ?? anchors.get(node.source);
      if (!target) {
        const fix = JSON.stringify(`*${node.source}`);
        throw fault('yaml', `A value that starts with * needs quotes: ${fix}.`, { span: spanOf(node), fix });
      }
      if (targets.set(node, target).size > MAX_ALIASES)
        throw overLimit(`${grouped(MAX_ALIASES)} aliases`, spanOf(node));
      return convert(target, depth, true);
    }
    if (!isScalar(node) && !isSeq(node) && !isMap(node)) return undefined;
    if (node.anchor && !repeated) anchors.set(node.anchor, node);
    if (depth > MAX_DEPTH + 1)
      throw overLimit(`${MAX_DEPTH} levels of nesting, with its aliases written out`, spanOf(node));
    if (++values > 2 * MAX_VALUES)
      throw overLimit(`${grouped(MAX_VALUES)} values, with its aliases written out`, spanOf(node));
    if (isSeq(node)) return node.items.map((item) => convert(item, depth + 1, repeated));
    if (isScalar(node)) {
      const value = typeof node.value === 'string' ? node.value : '';
      if ((characters += value.length) > 2 * MAX_NOTEBOOK_LENGTH)
        throw overLimit('text, with its aliases written out', spanOf(node));
      return node.type === 'PLAIN' && ['', '~', 'null'].includes(value) ? undefined : value;
    }
    const entries = new Map<string, Tree>();
    for (const { key, value } of node.items) {
      if (!isScalar(key)) throw fault('yaml', 'A key must be a plain name.', { span: spanOf(node) });
      const name = String(key.value);
      if (entries.has(name)) throw fault('duplicate-key', `The key ${name} is given twice.`, { span: spanOf(key) });
      if (name === '__proto__') throw fault('unknown-key', '__proto__ cannot be a key.', { span: spanOf(key) });
      entries.set(name, convert(value, depth + 1, repeated));
    }
    return Object.fromEntries(entries);
  };

  return { root: document?.contents, tree: convert(document?.contents, 1, false), targets };
}
