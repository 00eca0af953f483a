import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  startCompletion,
} from '@codemirror/autocomplete';
import { type EditorView } from '@codemirror/view';
import {
  counted,
  type EditorKind,
  formatName,
  type Kind,
  kindOf,
  type Next,
  type Operand,
  tokenize,
  whatNext,
} from '../../core/index.ts';
import { isTrue } from '../document/draft.ts';
import { type Fields, type KnownField } from '../document/fields.ts';
import { engine } from '../engine/client.ts';

type Family = 'text' | 'number' | 'moment';

const FAMILIES: Readonly<Record<Kind, Family>> = {
  text: 'text',
  binary: 'text',
  exact: 'number',
  float: 'number',
  date: 'moment',
  time: 'moment',
};
const VALUES_SHOWN = 50;

// prettier-ignore
const MEANINGS: Readonly<Record<string, string>> = {
  '=': 'is', NE: 'is not', '<': 'is less than', '<=': 'is at most', '>': 'is more than', '>=': 'is at least',
  ST: 'starts with', SCAN: 'contains', MASK: 'fits a pattern; a period is any character', THRU: 'up to and including',
  'OR=': 'or is', AND: 'and also', OR: 'or else', NOT: 'the opposite of', EMPTY: 'no value', ALL: 'every record',
  '+': 'plus', '-': 'minus', '*': 'times', '/': 'divided by', '|': 'joined with', ')': 'close the parenthesis',
  IF: 'start a condition', THEN: 'if it holds', ELSE: 'if it does not', ROUNDED: 'round the result, not cut it',
  ACCEPT: 'keep the record', REJECT: 'drop the record', STOP: 'end the reading here',
  ABS: 'without its sign', ATN: 'arc tangent', COS: 'cosine', EXP: 'e to the power', FRAC: 'the part after the point',
  INT: 'the part before the point', LOG: 'natural logarithm', SGN: '-1, 0 or 1', SIN: 'sine', SQRT: 'square root',
  TAN: 'tangent', VAL: 'the number in a text', PERCENT: 'share of the total',
};
const FUNCTION = /^(ABS|ATN|COS|EXP|FRAC|INT|LOG|SGN|SIN|SQRT|TAN|VAL|PERCENT)$/;

function fieldOf(fields: Fields, operand?: Operand): KnownField | undefined {
  return operand?.kind === 'word' || operand?.kind === 'quoted-name'
    ? fields.find({ ...operand, inEditor: true })
    : undefined;
}

function familyOf(fields: Fields, operand?: Operand): Family | undefined {
  const format = fieldOf(fields, operand)?.format;
  const constants: Partial<Record<Operand['kind'], Family>> = {
    text: 'text',
    number: 'number',
    date: 'moment',
    time: 'moment',
    timestamp: 'moment',
  };
  return format ? FAMILIES[kindOf(format)] : operand && constants[operand.kind];
}

/** The kinds of value that may come next, or undefined for any. */
function wanted({ previous, inside, inCondition, subject }: Next, fields: Fields): readonly Family[] | undefined {
  if (inside) return [inside === 'VAL' ? 'text' : 'number'];
  if (previous === '*' || previous === '/') return ['number'];
  if (previous === '+' || previous === '-') return ['number', 'moment'];
  const family = familyOf(fields, subject);
  if (!family || previous === '|' || previous === '(') return undefined;
  return inCondition ? [family] : family === 'text' ? undefined : ['number', 'moment'];
}

function suits(keyword: string, next: Next, fields: Fields): boolean {
  const [last, subject] = [familyOf(fields, next.last), familyOf(fields, next.subject)];
  if (FUNCTION.test(keyword)) return wanted(next, fields)?.includes('number') ?? true;
  if (keyword === 'SCAN' || keyword === 'MASK') return (subject ?? 'text') === 'text';
  if (keyword === 'ST') return (last ?? 'text') === 'text';
  if (keyword === '|') return (subject ?? last ?? 'text') === 'text';
  if (keyword === '*' || keyword === '/') return (last ?? 'number') === 'number';
  return keyword === '+' || keyword === '-' ? last !== 'text' : true;
}

/** Set while an offer follows an accepted one, which the user did not ask for as with Ctrl+Space. */
let following = false;

/** Inserts a choice with the blanks it needs, and offers what may follow it. */
function insertion(text: string): Completion['apply'] {
  return (view: EditorView, _: Completion, from: number, to: number): void => {
    const [before, after] = [view.state.sliceDoc(from - 1, from), view.state.sliceDoc(to, to + 1)];
    const insert =
      (from === 0 || /[\s(]/.test(before) || text === ')' ? '' : ' ') +
      text +
      (text.endsWith('(') || after === ' ' ? '' : ' ');
    view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      userEvent: 'input.complete',
    });
    following = true;
    startCompletion(view);
  };
}

async function valueOptions(field: KnownField | undefined, typed: string): Promise<Completion[]> {
  if (!field?.file || !field.format) return [];
  const query = { containing: typed.replace(/^[DETH]?'|'$/gi, ''), limit: VALUES_SHOWN };
  const { values } = await engine()
    .values(field.file, field.name, query)
    .catch(() => ({ values: [] }));
  const kind = kindOf(field.format);
  return values
    .filter(({ text }) => !text.includes('\n'))
    .map(({ text, count }) => {
      const prefix = { text: '', binary: 'H', date: 'D', time: text.includes('T') ? 'E' : 'T' }[kind as string];
      const label =
        prefix === undefined
          ? text
          : `${prefix}'${kind === 'time' ? text.replace('T', ' ') : text.replaceAll("'", "''")}'`;
      return { label, detail: counted(count, 'record'), type: 'value', apply: insertion(label) };
    });
}

function fieldOptions(editor: EditorKind, next: Next, fields: Fields): Completion[] {
  const families = next.field === 'value' ? wanted(next, fields) : undefined;
  const usable = ({ format, row, entry, name }: KnownField): boolean => {
    if (next.field === 'target') return !entry.system && !row?.keys.of;
    const calculated = row && !isTrue(row.keys.input) && !row.keys.of;
    if ((editor === 'selection' && calculated) || name.startsWith('*PAGE')) return false;
    return !families || !format || families.includes(FAMILIES[kindOf(format)]);
  };
  const [own, others] = [fields.distinct.filter(({ row }) => row), fields.distinct.filter(({ row }) => !row)];
  const ordered = next.field === 'target' ? [...own, ...others] : [...others, ...own, ...fields.system];
  return (next.field ? ordered.filter(usable) : []).map(({ typed, format }) => ({
    label: typed,
    detail: format && formatName(format),
    type: 'field',
    apply: insertion(typed),
  }));
}

/** Offers only what may come next: the manual's CONTINUE. */
export async function complete(
  editor: EditorKind,
  fields: Fields,
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const { state, pos } = context;
  const explicit = context.explicit && !following;
  following = false;
  const before = state.sliceDoc(0, pos);
  const touching = tokenize(before).tokens.findLast(({ kind, to }) => kind !== 'end' && to === pos);
  if (touching?.kind === 'comment' || (!explicit && !touching && !/ $/.test(before))) return null;
  const open = touching && ['word', 'invalid', 'number'].includes(touching.kind);
  if (touching && !open && !explicit && !['(', '.', '*'].includes(touching.value)) return null;
  let from = open ? touching.from : pos;
  // A file's name and its dot, or a system variable's star, are part of the name being typed.
  const lead = /(?:[\p{L}_][\p{L}\p{N}_-]*\.|(?<=^|[(=<>]\s*|[-+/|*]\s+|\b(?:AND|OR|IF|NOT|THRU|NE)\s+)\*)$/iu.exec(
    before.slice(Math.max(0, from - 100), from),
  );
  from -= lead?.[0].length ?? 0;
  const typed = before.slice(from);
  const next = whatNext(editor, before.slice(0, from));
  // Where a statement could end, Enter must start a new line and not pick an operator.
  const needsMore =
    next.field === 'value' || next.keywords.includes('=') || ['THEN', 'ELSE', 'ROUNDED'].includes(next.previous);
  if (!explicit && !typed && !needsMore) return null;

  const keywords = next.keywords
    .filter((keyword) => suits(keyword, next, fields))
    .map((label): Completion => {
      const detail = label === '=' && !next.inCondition ? 'becomes' : MEANINGS[label];
      return {
        label,
        detail,
        type: FUNCTION.test(label) ? 'function' : 'keyword',
        apply: insertion(FUNCTION.test(label) ? `${label}(` : label),
      };
    });
  const takesValue =
    next.field === 'value' && next.inCondition && !['+', '-', '*', '/', '(', '|'].includes(next.previous);
  const values =
    takesValue && (touching?.kind !== 'number' || explicit)
      ? await valueOptions(fieldOf(fields, next.subject), typed)
      : [];
  const [words, functions] = [
    keywords.filter(({ type }) => type === 'keyword'),
    keywords.filter(({ type }) => type === 'function'),
  ];
  const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}*]/gu, '');
  const names =
    touching?.kind === 'number' || typed.includes("'")
      ? []
      : [...words, ...fieldOptions(editor, next, fields), ...functions];
  const matching = names.filter(({ label }) => plain(label).includes(plain(typed)));
  const rank = ({ label }: Completion): number =>
    !typed ? 0 : plain(label) === plain(typed) ? -2 : plain(label).startsWith(plain(typed)) ? -1 : 0;
  const options = [...values, ...matching].sort((a, b) => rank(a) - rank(b));
  // A word that is already whole needs no offer, and Enter must stay free.
  return !explicit && typed && options[0]?.label.toLowerCase() === typed.toLowerCase()
    ? null
    : { from, options, filter: false };
}
