import { type Completion } from '@codemirror/autocomplete';
import {
  counted,
  type EditorKind,
  formatName,
  FUNCTIONS,
  type Kind,
  kindOf,
  type Next,
  type Operand,
} from '../../core/index.ts';
import { isTrue } from '../document/draft.ts';
import { entryText, type Fields, type KnownField } from '../document/fields.ts';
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

function isFunction(keyword: string): boolean {
  return FUNCTIONS.some((name) => name === keyword);
}

export function fieldOf(fields: Fields, operand?: Operand): KnownField | undefined {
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
  if (isFunction(keyword)) return wanted(next, fields)?.includes('number') ?? true;
  if (keyword === 'SCAN' || keyword === 'MASK') return (subject ?? 'text') === 'text';
  if (keyword === 'ST') return (last ?? 'text') === 'text';
  if (keyword === '|') return (subject ?? last ?? 'text') === 'text';
  if (keyword === '*' || keyword === '/') return (last ?? 'number') === 'number';
  return keyword === '+' || keyword === '-' ? last !== 'text' : true;
}

/** The values that the compared field really has, as constants. */
export async function valueOffers({ subject }: Next, fields: Fields, typed: string): Promise<Completion[]> {
  const field = fieldOf(fields, subject);
  if (!field?.file || !field.format) return [];
  const query = { containing: typed.replace(/^[DETH]?'/i, '').replaceAll("''", "'"), limit: VALUES_SHOWN };
  const found = await engine()
    .values(field.file, field.name, query)
    .catch(() => undefined);
  const values = found && 'values' in found ? found.values : [];
  const kind = kindOf(field.format);
  return values
    .filter(({ text }) => !text.includes('\n'))
    .map(({ text, count }) => {
      const prefix = { text: '', binary: 'H', date: 'D', time: text.includes('T') ? 'E' : 'T' }[kind as string];
      const label =
        prefix === undefined
          ? text
          : `${prefix}'${kind === 'time' ? text.replace('T', ' ') : text.replaceAll("'", "''")}'`;
      return { label, detail: counted(count, field.dimensions ? 'occurrence' : 'record'), type: 'value' };
    });
}

export function fieldOffers(editor: EditorKind, next: Next, fields: Fields): Completion[] {
  const families = next.field === 'value' ? wanted(next, fields) : undefined;
  const usable = ({ format, row, entry, name }: KnownField): boolean => {
    if (next.field === 'target') return !entry.system && !row?.keys.of;
    const calculated = row && !isTrue(row.keys.input) && !row.keys.of;
    if ((editor === 'selection' && calculated) || name.startsWith('*PAGE')) return false;
    return !families || !format || families.includes(FAMILIES[kindOf(format)]);
  };
  const [own, others] = [fields.distinct.filter(({ row }) => row), fields.distinct.filter(({ row }) => !row)];
  const ordered = next.field === 'target' ? [...own, ...others] : [...others, ...own, ...fields.system];
  return (next.field ? ordered.filter(usable) : []).map(({ typed, format, description, dimensions }) => ({
    label: typed,
    detail: [format && formatName(format), description ? entryText(description) : dimensions && 'repeats']
      .filter(Boolean)
      .join(' · '),
    type: 'field',
  }));
}

export function keywordOffers(next: Next, fields: Fields): Completion[] {
  return next.keywords
    .filter((keyword) => suits(keyword, next, fields))
    .map((label) => ({
      label,
      detail: label === '=' && !next.inCondition ? 'becomes' : MEANINGS[label],
      type: isFunction(label) ? 'function' : 'keyword',
    }));
}
