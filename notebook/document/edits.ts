import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type Node,
  Pair,
  parseDocument,
  Scalar,
  visit,
  YAMLMap,
  YAMLSeq,
} from 'yaml';
import { type Path } from '../../core/index.ts';

export type Plain = string | number | boolean | undefined | readonly Plain[] | { readonly [key: string]: Plain };

/** A small, described change to a notebook. Setting `undefined` removes the key or the item. */
export type Edit =
  | { readonly op: 'set'; readonly path: Path; readonly value: Plain }
  /** The path ends with the place that the new item takes. */
  | { readonly op: 'insert'; readonly path: Path; readonly value: Plain }
  | { readonly op: 'move'; readonly path: Path; readonly to: number }
  | { readonly op: 'rename'; readonly path: Path; readonly to: string };

export function set(path: Path, value: Plain): Edit {
  return { op: 'set', path, value };
}

/** Where a new key goes, by what its mapping is, so that files read alike however they were made. */
const KEY_ORDERS: Readonly<Record<string, string | undefined>> = {
  '': 'fanfold title note files transactions',
  file: 'path csv connection shared userFile log description table sheet range encoding delimiter header skip footer decimal dates work copybook ddm redefines records recordLength recordType skipStart skipEnd byteOrder floats fields descriptors remembered',
  fields: 'name format position bytes storage sign occurs key heading mask description',
  transactions:
    'name title note file sql type level link lookups worksheet selection calculation logic tabular letter layout chart exits burst destination options',
  burst: 'per to fileName',
  destination: 'userFile mode description key unique name to subject message fileName copies zip',
  exits: 'name place parameters',
  tabular: 'control analyze functions across ranges includeZeros',
  letter: 'per markup header text footer',
  layout:
    'look carryForward continued title preface header broughtForward headers list footers carriedForward appendix pageFooter',
  element: 'newPageBefore newPageAfter restartPages shade lines items',
  item: 'line column text field function level heading rule logo length height align mask decimals printZero sign suppressIdentical wrap optional occurrences direction spacing style if from to bold italic underline reverse blink hidden color when dynamic',
  descriptors: 'name of phonetic exit format heading description',
  link: 'file from to positions prefix',
  lookups: 'file from to positions prefix many required',
  worksheet:
    'field define of offset input default carry seq occurrences direction sort breakOn heading mask length decimals sign suppressIdentical printZero functions arithmetic',
};
/** Written on one line each. */
const ONE_LINE = [
  'link',
  'lookups',
  'worksheet',
  'fields',
  'options',
  'functions',
  'redefines',
  'recordType',
  'remembered',
  'exits',
  'descriptors',
  'control',
  'across',
];
/** The key that a bare value stands for, and goes under once there are others. */
const SHORT_FORMS: Readonly<Record<string, string | undefined>> = { file: 'path', layout: 'look', element: 'items' };
/** Lists of single values, also on one line. */
const SHORT_LISTS = ['functions', 'positions', 'parameters', 'ranges'];

/** An element and its items have one form, whatever the element's name. */
function kindInLayout([, , , name, ...rest]: Path): string {
  if (rest.some((step) => typeof step === 'number')) return 'item';
  if (rest.at(-1) === 'items') return 'items';
  return (name === 'headers' || name === 'footers') && !rest.length ? 'levels' : 'element';
}

function kindOf(path: Path): string {
  if (path[0] === 'transactions' && path[2] === 'layout' && path.length > 3) return kindInLayout(path);
  return path.length === 2 && path[0] === 'files' ? 'file' : (path.findLast((step) => typeof step === 'string') ?? '');
}

function scalarOf(value: string | number | boolean, old?: unknown): Scalar {
  const node = isScalar(old) ? old : new Scalar('');
  const text = String(value);
  if (node === old && node.value === text) return node;
  // Without a type, the library quotes just what needs it; it does not know that we read these three as no value.
  const block = text.trim() !== '' && (text.includes('\n') || node.type === 'BLOCK_LITERAL');
  node.type = ['', '~', 'null'].includes(text) ? 'QUOTE_DOUBLE' : block ? 'BLOCK_LITERAL' : undefined;
  node.value = text;
  return node;
}

function collectionFor(path: Path, list: boolean): YAMLMap | YAMLSeq {
  const node = list ? new YAMLSeq() : new YAMLMap();
  if (kindOf(path) === 'item') return Object.assign(node, { flow: true });
  node.flow = list
    ? path.slice(2).some((step) => SHORT_LISTS.includes(String(step)))
    : path.length > 2 && (ONE_LINE.includes(kindOf(path)) || path.includes('functions'));
  return node;
}

function nodeOf(value: NonNullable<Plain>, path: Path, old?: unknown): Node {
  if (typeof value !== 'object') return scalarOf(value, old);
  const node = collectionFor(path, Array.isArray(value));
  for (const [key, item] of Object.entries<Plain>(value as Record<string, Plain>)) {
    if (item !== undefined) put(node, path, Array.isArray(value) ? node.items.length : key, item);
  }
  if (!node.items.length) node.flow = true;
  return Object.assign(node, isCollection(old) ? { comment: old.comment, commentBefore: old.commentBefore } : {});
}

function indexOf(parent: YAMLMap | YAMLSeq, step: string | number): number {
  if (isSeq(parent)) return Number(step) < parent.items.length ? Number(step) : -1;
  return parent.items.findIndex(({ key }) => isScalar(key) && key.value === String(step));
}

function put(
  parent: YAMLMap | YAMLSeq,
  parentPath: Path,
  step: string | number,
  value: NonNullable<Plain> | Node,
): Node {
  const at = indexOf(parent, step);
  const old: unknown = isSeq(parent) ? parent.items[at] : parent.items[at]?.value;
  const node =
    isCollection(value) || isScalar(value) ? value : nodeOf(value as NonNullable<Plain>, [...parentPath, step], old);
  // An empty `[]` or `{}` should not keep all that is added to it on one line.
  if (!parent.items.length) parent.flow = collectionFor(parentPath, isSeq(parent)).flow;
  if (isSeq(parent)) parent.items[at < 0 ? parent.items.length : at] = node;
  else if (at >= 0) parent.items[at].value = node;
  else {
    const order = KEY_ORDERS[kindOf(parentPath)]?.split(' ') ?? [];
    const later = parent.items.findIndex(({ key }) => order.indexOf(String(key)) > order.indexOf(String(step)));
    parent.items.splice(
      later < 0 || !order.includes(String(step)) ? parent.items.length : later,
      0,
      new Pair(new Scalar(String(step)), node),
    );
  }
  return node;
}

/** The collections along a path, made where they are missing. */
function descend(document: Document, path: Path): (YAMLMap | YAMLSeq)[] {
  if (!isMap(document.contents)) document.contents = new YAMLMap();
  const parents = [document.contents];
  for (const [i, step] of path.slice(0, -1).entries()) {
    const [parent, here, list] = [parents[i], path.slice(0, i + 1), typeof path[i + 1] === 'number'];
    let child: unknown = parent.get(step, true);
    // A change through an alias is meant for this place alone.
    if (isAlias(child))
      child = put(parent, path.slice(0, i), step, unanchored(child.resolve(document) ?? new Scalar('')));
    if (!(list ? isSeq(child) : isMap(child))) {
      const made = put(parent, path.slice(0, i), step, collectionFor(here, list)) as YAMLMap;
      const key = SHORT_FORMS[kindOf(here)];
      if (key && (isScalar(child) ? child.value && key !== 'items' : isSeq(child) && key === 'items'))
        put(made, here, key, child as Node);
      child = made;
    }
    parents.push(child as YAMLMap | YAMLSeq);
  }
  return parents;
}

function unanchored(node: Node): Node {
  const copy = node.clone() as Node;
  visit(copy, { Value: (_, each) => void (each.anchor = undefined) });
  return copy;
}

function remove(parents: readonly (YAMLMap | YAMLSeq)[], path: Path): void {
  const [parent, step] = [parents[path.length - 1], path[path.length - 1]];
  const at = indexOf(parent, step);
  if (at >= 0) parent.items.splice(at, 1);
  const above = path.slice(0, -1);
  // Defaults are left out: so are an empty list or mapping, and the mapping around a lone path.
  if (kindOf(above) === 'file' && parent.items.length === 1 && parent.has('path'))
    put(parents[1], ['files'], above[1], parent.get('path', true) as Node);
  else if (kindOf(above) === 'element' && isMap(parent) && parent.items.length === 1 && parent.has('items'))
    put(parents[above.length - 1], above.slice(0, -1), above[above.length - 1], parent.get('items', true) as Node);
  else if (!parent.items.length && typeof above.at(-1) === 'string' && kindOf(above) !== 'file') remove(parents, above);
}

function apply(document: Document, edit: Edit): void {
  const { path } = edit;
  const parents = descend(document, path);
  const [parent, step] = [parents[path.length - 1], path[path.length - 1]];
  const [items, at] = [parent.items as unknown[], indexOf(parent, step)];
  if (edit.op === 'move') items.splice(edit.to, 0, ...(at < 0 ? [] : items.splice(at, 1)));
  else if (edit.op === 'rename') scalarOf(edit.to, (items[at] as Pair | undefined)?.key);
  else if (edit.value === undefined) remove(parents, path);
  else if (edit.op === 'set') put(parent, path.slice(0, -1), step, edit.value);
  else {
    put(parent, path.slice(0, -1), items.length, edit.value);
    items.splice(Number(step), 0, items.pop());
  }
}

/** The library pads `[ a ]` as it does `{ a: b }`; people write only the second. */
function withTightLists(text: string): string {
  const tokens = [...new Lexer().lex(text)];
  const padding = (i: number): boolean =>
    tokens[i] === ' ' && (tokens[i - 1] === '[' || (tokens[i + 1] === ']' && tokens[i - 1] !== '\n'));
  // The lexer marks places with control characters of its own.
  return tokens.filter((token, i) => !padding(i) && !['\x02', '\x18', '\x1f'].includes(token)).join('');
}

/** Applies edits to a notebook's text. Comments and the spelling of other values stay. */
export function edited(text: string, edits: readonly Edit[]): string {
  const document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false });
  const targets = new Map<unknown, Node | undefined>();
  visit(document, { Alias: (_, alias) => void targets.set(alias, alias.resolve(document)) });
  for (const edit of edits) apply(document, edit);
  // An alias whose anchor was removed, or moved below it, is written out.
  visit(document, {
    Alias: (_, alias) => (alias.resolve(document) ? undefined : unanchored(targets.get(alias) ?? new Scalar(''))),
  });
  const written = withTightLists(document.toString({ lineWidth: 0 }));
  return /^[^\n]*\r\n/.test(text) ? written.replace(/\r?\n/g, '\r\n') : written;
}
