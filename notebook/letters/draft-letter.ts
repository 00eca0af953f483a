import { isNumeric, readSortCode } from '../../core/index.ts';
import { type Draft, type DraftRow, type DraftTransaction, type Keys, mapping, valueAt } from '../document/draft.ts';
import { type Edit, set } from '../document/edits.ts';
import { type Fields, type KnownField } from '../document/fields.ts';

/** The letter's keys as typed, also where it is a bare text. */
export function letterKeys({ tree }: Draft, { path }: DraftTransaction): Keys {
  const letter = valueAt(tree, [...path, 'letter']);
  if (typeof letter === 'string') return { text: letter };
  return Object.fromEntries(Object.entries(mapping(letter)).filter(([, value]) => typeof value === 'string')) as Keys;
}

/** A letter stays a bare text until it needs another key. */
export function setLetterKey({ tree }: Draft, { path, keys }: DraftTransaction, key: string, value?: string): Edit[] {
  const at = [...path, 'letter'];
  const letter = valueAt(tree, at);
  // Without its text, only the type would say that this is a letter.
  const type = keys.type === undefined && value === undefined ? [set([...path, 'type'], 'letter')] : [];
  if (typeof letter === 'object') return [...type, set([...at, key], value)];
  if (key === 'text') return [...type, set(at, value)];
  return value === undefined ? [] : [set(at, { text: letter, [key]: value })];
}

/** The worksheet's control fields, the outermost first. */
export function controlRows({ rows }: DraftTransaction): DraftRow[] {
  const levelOf = ({ keys }: DraftRow): number => {
    const sort = readSortCode(keys.sort ?? '');
    return 'problem' in sort || !sort.control ? 0 : sort.level;
  };
  return rows.filter(levelOf).sort((a, b) => levelOf(a) - levelOf(b));
}

/** A field as a placeholder names it. */
export function placeholderName({ written, typed }: KnownField): string {
  return /[{}:?"]|^(table|new.?page)$/i.test(written) ? (typed.includes('"') ? typed : `"${typed}"`) : written;
}

export function printable(fields: Fields): KnownField[] {
  return fields.distinct.filter(({ description }) => description?.descriptor !== 'phonetic');
}

const ADDRESS = [/street|address|addr\b/i, /zip|post.?(al.?)?code/i, /city|town/i, /country/i];

/** A letter that already runs, addressed by the fields whose names suggest it. */
export function startingText(transaction: DraftTransaction, fields: Fields): string {
  const usable = printable(fields).filter(({ description }) => !description?.descriptor);
  const texts = usable.filter(({ format }) => format?.type === 'A');
  const like = (pattern: RegExp, among = texts): KnownField | undefined => among.find(({ name }) => pattern.test(name));
  const put = (...some: (KnownField | undefined)[]): string =>
    some.flatMap((field) => (field ? `{${placeholderName(field)}}` : [])).join(' ');
  const control = controlRows(transaction).at(0);
  const shown = transaction.rows
    .filter((row) => row.keys.seq && row !== control)
    .flatMap(({ field }) => fields.find(field) ?? []);
  const [first, last] = [like(/(first|given).?name/i), like(/(last|sur|family).?name/i)];
  const names = control
    ? [fields.find(control.field)]
    : first && last
      ? [first, last]
      : [like(/name|company|customer/i) ?? texts.at(0) ?? usable.at(0)];
  // A group's records may well differ in their addresses.
  const [street, code, city, country] = control ? [] : ADDRESS.map((pattern) => like(pattern, usable));
  const address = [put(...names), put(street), put(code, city), put(country)].filter(Boolean);
  const used = [...names, street, code, city, country];
  const facts = (shown.length ? shown : usable).filter((field) => !used.includes(field)).slice(0, 4);
  const body =
    control && shown.length
      ? ['{TABLE}']
      : control
        ? [`Records: {CNT(${control.field})}`]
        : facts.map((field) => `- ${field.name.replace(/[\\*_`[<{}]/g, '\\$&')}: ${put(field)}`);
  return [
    address.join('\n'),
    '{*DATX:ZD L(9) YYYY}',
    `Dear ${put(...names) || 'customer'},`,
    'This is what we have on file for you:',
    body.join('\n'),
    'Kind regards,\n',
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** Gives a transaction that has no letter yet its starting text. */
export function startLetter(draft: Draft, transaction: DraftTransaction, fields: Fields): Edit[] {
  if (letterKeys(draft, transaction).text?.trim() || !fields.all.length) return [];
  return setLetterKey(draft, transaction, 'text', startingText(transaction, fields));
}

export function addsUp({ format }: KnownField): boolean {
  return format !== undefined && isNumeric(format);
}
