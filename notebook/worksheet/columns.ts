import { html, nothing } from 'lit';
import { formatName, parseFormat, readSortCode } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import { openMenu } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { type DraftRow, type DraftTransaction } from '../document/draft.ts';
import { type Edit, type Plain, set } from '../document/edits.ts';
import { entryText } from '../document/fields.ts';
import { removeRows, withSequence, withSort } from '../document/worksheet.ts';
import { kindOf } from '../maintenance/definition.ts';
import { ENTRY_COLUMN } from '../maintenance/entry-column.ts';
import { editArithmetic } from './arithmetic-dialog.ts';
import { editFunctions } from './functions-dialog.ts';
import { showInfo } from './info-dialog.ts';
import { definitionMenu, functionsMenu, type RowContext, rowMenu, sequenceMenu, sortMenu } from './menus.ts';
import { editOutput } from './output-dialog.ts';
import { editUserField, renameUserField } from './user-field-dialog.ts';

/** One column of the worksheet: what it shows, and what typing, pasting and opening do there. */
export interface GridColumn {
  readonly name: string;
  readonly heading: string;
  /** The heading in a plain word. */
  readonly caption?: string;
  readonly meaning: string;
  /** The row's keys that a diagnostic in this column is about. */
  readonly keys?: readonly string[];
  /** As it is typed and copied. */
  readonly text: (context: RowContext) => string;
  readonly shown?: (context: RowContext) => unknown;
  /** Exactly the text, as for a paste. Missing for a column that cannot be changed. */
  readonly put?: (context: RowContext, text: string) => Edit[];
  /** What typing does, where that is more than `put`. No edits means that it has acted by itself. */
  readonly type?: (context: RowContext, text: string) => Edit[] | void;
  /** Opens its menu or dialog. */
  readonly open?: (context: RowContext, anchor: Element) => void;
}

function functionsText({ functions = [], keys }: DraftRow): string {
  const totals = Array.isArray(functions)
    ? functions.join(' ')
    : Object.entries<readonly string[]>(functions as Record<string, string[]>)
        .map(([level, names]) => `${level}: ${names.join(' ')}`)
        .join('; ');
  return [totals, keys.arithmetic].filter(Boolean).join(' ');
}

/** Reads `SUM AVG`, or by level `1: SUM; grand: SUM AVG`. */
function parseFunctions(text: string): Plain {
  const names = (part: string): string[] =>
    part
      .toUpperCase()
      .split(/[\s,[\]]+/)
      .filter(Boolean);
  if (!text.includes(':')) return names(text).length ? names(text) : undefined;
  return Object.fromEntries(
    text
      .split(';')
      .filter((part) => part.trim())
      .map((part) => part.split(':'))
      .map(([level, list = '']) => [level.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ''), names(list)]),
  );
}

/** What starts with an operator is interfield arithmetic: `SUM +1*2`. */
function putFunctions({ row }: RowContext, text: string): Edit[] {
  const code = /[-+*/=][-+*/=\d\s]*/.exec(text)?.[0] ?? '';
  return [
    set([...row.path, 'functions'], parseFunctions(text.replace(code, ''))),
    set([...row.path, 'arithmetic'], code.replace(/\s/g, '') || undefined),
  ];
}

/** The manual's codes open their dialogs. */
function typeFunctions(context: RowContext, text: string): Edit[] | void {
  const { session, transaction, at } = context;
  const code = text.trim().toUpperCase();
  const edit = code === 'SF' ? editFunctions : code === 'IA' ? editArithmetic : code === 'CB' ? editOutput : undefined;
  return edit ? edit(session, transaction.index, at) : putFunctions(context, text);
}

function put(key: string): NonNullable<GridColumn['put']> {
  return ({ row }, text) => [set([...row.path, key], text.trim().toUpperCase() || undefined)];
}

/** A reference such as AB is saved as the field's name. */
function putField({ session, transaction, row }: RowContext, text: string): Edit[] {
  const name = text.trim();
  const found = row.keys.define ? undefined : session.fields(transaction).inRow(name);
  return name ? [set([...row.path, 'field'], found?.written ?? name)] : [];
}

/** FD and OD open the dialogs. Other text is a format if it reads as one, and otherwise an edit mask. */
function typeDefinition(context: RowContext, text: string): Edit[] | void {
  const { session, transaction, at, field, row } = context;
  const code = text.trim().toUpperCase();
  if (!code) return [];
  if (code === 'FD' && row.keys.define) return editUserField(session, transaction.index, at);
  if (code === 'OD' || code === 'FD') return editOutput(session, transaction.index, at);
  if (field?.members) return toast(`${field.name} is a group, which has no format or mask of its own.`);
  // N99 is a format that is too long, and not a mask.
  if (field && !parseFormat(code) && !/^[ANPIBF]\d/.test(code)) return [set([...row.path, 'mask'], text.trim())];
  if (!field || field.row) return put('define')(context, code);
  toast(`The format of ${field.name} is ${field.file ? `changed in the cell of the file ${field.file}` : 'fixed'}.`);
}

function typeSort(context: RowContext, text: string): Edit[] {
  const { transaction, row } = context;
  const code = text.trim();
  const sort = readSortCode(/\d/.test(code) ? code : `${code}1`);
  if (code && 'problem' in sort) return put('sort')(context, code);
  return withSort(
    transaction,
    row,
    'problem' in sort ? undefined : { ...sort, level: /\d/.test(code) ? sort.level : undefined },
  );
}

function fieldShown({ row, field }: RowContext): unknown {
  const name = field && field.name + (field.subscript ?? '');
  const isQualified = field?.file !== undefined && field.written !== name;
  const members = field?.members?.map((member) => member.name).join(', ');
  const more = [isQualified && field.file, members ?? field?.description?.description].filter(Boolean).join(' · ');
  return more ? html`${isQualified ? name : row.field} <span class="faint" title=${more}>${more}</span>` : row.field;
}

function definitionShown({ row: { keys }, field }: RowContext): unknown {
  const format = keys.define ?? (field?.format && formatName(field.format));
  const output = [
    keys.occurrences &&
      (keys.define ? `×${keys.occurrences}` : `(${keys.occurrences.replace(/(?<=^|,)(?=\d+(,|$))(?!1(,|$))/g, '1:')})`),
    keys.direction,
    keys.heading && `“${keys.heading}”`,
    keys.mask,
    keys.decimals && `${keys.decimals} decimals`,
    keys.length && `length ${keys.length}`,
  ].filter(Boolean);
  const { heading, mask } = field?.description ?? {};
  const inherited = [keys.heading === undefined && heading && `“${heading}”`, keys.mask === undefined && mask]
    .filter(Boolean)
    .join(' ');
  return html`<span class=${keys.define ? 'code' : 'code faint'}>${field?.members ? 'group' : format}</span>
    ${output.join(' ')}
    ${inherited ? html`<span class="faint" title="From the file's dictionary: ${inherited}">${inherited}</span>` : nothing}`;
}

export const COLUMNS: readonly GridColumn[] = [
  {
    name: 'ref',
    heading: 'Ref',
    meaning: 'A short name for the field. Drag it to move the row.',
    text: ({ field }) => field?.reference ?? '',
    shown: ({ field }) => html`${icon('grip-vertical')}${field?.reference}`,
    open: (context, anchor) => openMenu(anchor, `Row of ${context.row.field}`, rowMenu(context)),
  },
  {
    name: 'db',
    heading: 'DB',
    meaning:
      'Where it comes from: 1 the primary file, 2 the linked one, L a lookup, U a user field, # an input, V a system variable. G marks a group, K a key, S a sub- or superdescriptor, P a phonetic descriptor, H a hyperdescriptor, * a field that repeats, and ·2 its level in a group.',
    text: ({ field }) => field?.db ?? '',
    shown: ({ field }) =>
      html`<span
        title=${[field?.origin, field?.description && entryText(field.description)].filter(Boolean).join(' · ')}
        >${field?.db}</span
      >`,
  },
  {
    name: 'field',
    heading: 'Field',
    meaning: 'A field of a file, a user field or a system variable.',
    keys: ['field'],
    text: ({ row }) => row.field,
    // The name comes before its file, since a narrow column shows only the start.
    shown: fieldShown,
    put: putField,
    type: (context, text) => {
      const { session, transaction, row } = context;
      if (!text.trim()) return removeRows(transaction, [row]);
      return row.keys.define ? renameUserField(session, transaction, row, text) : putField(context, text);
    },
  },
  {
    name: 'seq',
    heading: 'Seq',
    caption: 'column',
    meaning: 'Where it prints: 1 is the first column, 2A and 2B stack, T1 is a line of its own.',
    keys: ['seq'],
    text: ({ row }) => row.keys.seq ?? '',
    put: put('seq'),
    type: ({ transaction, row }, text) => withSequence(transaction, row, text),
    open: (context, anchor) => openMenu(anchor, `Where ${context.row.field} prints`, sequenceMenu(context)),
  },
  {
    name: 'sort',
    heading: 'S/C',
    caption: 'sort, group',
    meaning: 'Sort (S), or control break (C): group for subtotals.',
    keys: ['sort', 'breakOn'],
    text: ({ row }) => row.keys.sort ?? '',
    shown: ({ row: { keys } }) =>
      html`${keys.sort} ${keys.breakOn ? html`<span class="faint">${keys.breakOn}</span>` : nothing}`,
    put: (context, text) => [
      ...put('sort')(context, text),
      ...(/^\s*c/i.test(text) ? [] : put('breakOn')(context, '')),
    ],
    type: typeSort,
    open: (context, anchor) => openMenu(anchor, `Sort or group by ${context.row.field}`, sortMenu(context)),
  },
  {
    name: 'functions',
    heading: 'Func',
    caption: 'totals',
    meaning: 'System functions: sums, counts, averages and more. Also interfield arithmetic, such as +1.',
    keys: ['functions', 'arithmetic'],
    text: ({ row }) => functionsText(row),
    put: putFunctions,
    type: typeFunctions,
    open: (context, anchor) => openMenu(anchor, `Totals of ${context.row.field}`, functionsMenu(context)),
  },
  {
    name: 'definition',
    heading: 'Def',
    caption: 'format',
    meaning: "Its format, heading and edit mask; a user field's definition.",
    keys: [
      'define',
      'of',
      'offset',
      'input',
      'default',
      'carry',
      'heading',
      'mask',
      'length',
      'decimals',
      'sign',
      'printZero',
      'suppressIdentical',
      'occurrences',
      'direction',
    ],
    text: ({ row }) => row.keys.define ?? '',
    shown: definitionShown,
    put: (context, text) => (text.trim() && !context.field?.file ? put('define')(context, text) : []),
    type: typeDefinition,
    open: (context, anchor) =>
      context.row.keys.define
        ? openMenu(anchor, `Definition of ${context.row.field}`, definitionMenu(context))
        : editOutput(context.session, context.transaction.index, context.at),
  },
  {
    name: 'info',
    heading: 'Info',
    meaning: 'Its attributes, its values, and where it is used.',
    text: () => '',
    open: ({ session, field, transaction }) => field && showInfo(session, { ...field, transaction: transaction.index }),
  },
];

const FORM_COLUMNS = COLUMNS.map((column) => (column.name === 'functions' ? ENTRY_COLUMN : column));

/** As many, and in the same places, for every transaction. */
export function columnsFor(transaction: DraftTransaction): readonly GridColumn[] {
  return kindOf(transaction) ? FORM_COLUMNS : COLUMNS;
}

export const FIELD_COLUMN = COLUMNS.findIndex(({ name }) => name === 'field');
