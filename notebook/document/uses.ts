import {
  type EditorKind,
  type Mention,
  nameKey,
  namesIn,
  otherMentions,
  PARSERS,
  type Path,
  type Span,
  tokenize,
  typedName,
  validate,
} from '../../core/index.ts';
import { type DraftTransaction, mapping, valueAt } from './draft.ts';
import { type Edit, set } from './edits.ts';
import { type Fields, type KnownField } from './fields.ts';
import { splitSubscript } from './subscripts.ts';

export const EDITORS: readonly EditorKind[] = ['selection', 'calculation', 'logic'];

/** A place where a field is named. Where `text` holds more, `span` is the name within it, without a subscript. */
export interface Use {
  readonly field?: KnownField;
  readonly where: string;
  readonly path: Path;
  readonly text: string;
  readonly span?: Span;
  /** An odd name needs quotes here. */
  readonly inEditor?: boolean;
}

const OTHER_PARTS = {
  tabular: 'the table',
  letter: 'the letter',
  layout: 'the layout',
  chart: 'the chart',
  exits: 'the exits',
  burst: 'the bursting',
  destination: 'the destination',
};

function useOf(fields: Fields, where: string, path: Path, text: string, mention: Mention): Use {
  const { inEditor, span: { from, to } = { from: 0, to: text.length } } = mention;
  const [written, [bare, subscript]] = [text.slice(from, to), splitSubscript(text.slice(from, to))];
  const narrowed = subscript && fields.subscriptOf({ ...mention, name: written });
  const span = narrowed ? { from, to: from + bare.length } : mention.span;
  return { field: fields.find(mention), where, path, text, span, inEditor };
}

/** Each part is read by itself, so that a fault elsewhere does not hide it, nor does another report type. */
function otherUses({ tree, path }: DraftTransaction, fields: Fields): Use[] {
  return Object.entries(OTHER_PARTS).flatMap(([key, where]) => {
    const part = mapping(tree)[key];
    if (!part) return [];
    const transactions = [{ name: 'T', file: 'F', [key]: part }];
    const spec = validate({ fanfold: '1', files: { F: 'f.csv' }, transactions }).document?.transactions[0];
    return (spec ? otherMentions(spec, path) : []).flatMap((mention) => {
      const text = valueAt(tree, mention.path?.slice(path.length) ?? []);
      return mention.path && typeof text === 'string' ? useOf(fields, where, mention.path, text, mention) : [];
    });
  });
}

/** The names in an editor. A statement that does not parse still has its words looked at. */
function mentionsIn(editor: EditorKind, text: string): Mention[] {
  const parsed = PARSERS[editor](text);
  const mentions = namesIn(parsed.statements);
  if (!parsed.diagnostics.length) return mentions;
  const { tokens } = tokenize(text);
  const loose = tokens.filter((token, i) => {
    const qualified = [tokens[i - 1], tokens[i + 1]].some((other) => other?.kind === 'symbol' && other.value === '.');
    const known = mentions.some(({ span }) => span && span.from <= token.from && token.to <= span.to);
    return (token.kind === 'word' || token.kind === 'quoted-name') && !qualified && !known;
  });
  return [
    ...mentions,
    ...loose.map(({ value, from, to }) => ({ name: value, span: { from, to }, inEditor: true, guessed: true })),
  ];
}

/** Every place where a transaction names a field. */
export function usesIn(transaction: DraftTransaction, fields: Fields): Use[] {
  const whole = (where: string, path: Path, text: string | undefined, among?: Mention['among']): Use[] =>
    text === undefined ? [] : [useOf(fields, where, path, text, { name: text, among })];
  return [
    ...transaction.joins.flatMap(({ step, path, keys }, i) => [
      ...whole(`the ${step} to ${keys.file}`, [...path, 'from'], keys.from, ({ file = 0 }) => file <= i),
      ...whole(`the ${step} to ${keys.file}`, [...path, 'to'], keys.to, ({ file }) => file === i + 1),
    ]),
    ...transaction.rows.flatMap(({ path, field, keys }) => [
      ...whole(
        'the worksheet',
        [...path, 'field'],
        field,
        keys.define === undefined ? undefined : ({ file }) => file === undefined,
      ),
      ...whole(`the subfield ${field}`, [...path, 'of'], keys.of),
    ]),
    ...EDITORS.flatMap((editor) => {
      const text = transaction.keys[editor] ?? '';
      return mentionsIn(editor, text).map((mention): Use => {
        const use = useOf(fields, `the ${editor}`, [...transaction.path, editor], text, mention);
        // Among loose words, OR and IF are keywords and not references.
        const meant = !('guessed' in mention) || (use.field && nameKey(use.field.name) === nameKey(mention.name));
        return meant ? use : { ...use, field: undefined };
      });
    }),
    ...otherUses(transaction, fields),
  ];
}

/** Edits that write each use again. `spell` gives the new text of a name, in an editor or outside one. */
export function rewritten(uses: readonly Use[], spell: (use: Use) => string): Edit[] {
  const texts = new Map<string, { path: Path; text: string }>();
  for (const use of uses.toSorted((a, b) => (b.span?.from ?? 0) - (a.span?.from ?? 0))) {
    const { path, span } = use;
    const text = texts.get(path.join())?.text ?? use.text;
    texts.set(path.join(), {
      path,
      text: span ? text.slice(0, span.from) + spell(use) + text.slice(span.to) : spell(use),
    });
  }
  return Array.from(texts.values(), ({ path, text }) => set(path, text));
}

export function renameField(transaction: DraftTransaction, fields: Fields, field: KnownField, name: string): Edit[] {
  const uses = usesIn(transaction, fields).filter((use) => use.field === field);
  return rewritten(uses, ({ inEditor }) => (inEditor ? typedName(name) : name));
}

/** References such as AB count along the files, so a new column would change them: they are saved as names. */
export function referencesAsNames(transaction: DraftTransaction, fields: Fields): Edit[] {
  const isReference = ({ field, text, span }: Use): boolean => {
    const typed = (span ? text.slice(span.from, span.to) : text).toUpperCase();
    return field?.reference === typed && nameKey(field.name) !== typed;
  };
  return rewritten(
    usesIn(transaction, fields).filter(isReference),
    ({ field, inEditor }) => (inEditor ? field?.typed : field?.written) ?? '',
  );
}

/** A new file can make a plain name mean two fields. These edits keep each name on the field that it meant. */
export function keptUnambiguous(transaction: DraftTransaction, before: Fields, after: Fields): Edit[] {
  const now = ({ field }: Use): KnownField | undefined =>
    after.all.find(({ file, name }) => file === field?.file && name === field?.name);
  const clouded = usesIn(transaction, before).filter((use) => {
    const isJoin = use.path.includes('link') || use.path.includes('lookups');
    return (
      !isJoin &&
      use.field &&
      use.field.written === use.field.name &&
      (now(use)?.written ?? use.field.name) !== use.field.name
    );
  });
  return rewritten(clouded, (use) => (use.inEditor ? now(use)?.typed : now(use)?.written) ?? '');
}
