import { formatName, isNumeric, type SystemFunction } from '../../core/index.ts';
import { FUNCTION_WORDS } from '../../layouts/index.ts';
import { type MenuEntry, type MenuItem } from '../controls/menu.ts';
import { type DraftRow, type DraftTransaction } from '../document/draft.ts';
import { type Edit, set } from '../document/edits.ts';
import { hasValues, type KnownField } from '../document/fields.ts';
import { firstSubscript } from '../document/subscripts.ts';
import {
  addPrinted,
  addRows,
  functionsAt,
  functionsValue,
  levelsOf,
  moveRow,
  nextNumber,
  removeRows,
  sequenceOf,
  sortOf,
  sortText,
  splitGroup,
  withSequence,
  withSort,
} from '../document/worksheet.ts';
import { type Session } from '../session/session.ts';
import { editArithmetic } from './arithmetic-dialog.ts';
import { editFunctions, needsNumbers } from './functions-dialog.ts';
import { editOutput } from './output-dialog.ts';
import { editUserField, newUserField } from './user-field-dialog.ts';

/** A worksheet row with what surrounds it. */
export interface RowContext {
  readonly session: Session;
  readonly transaction: DraftTransaction;
  readonly row: DraftRow;
  readonly at: number;
  readonly field?: KnownField;
}

/** The fields that have no row yet, by file. */
export function fieldMenu(session: Session, transaction: DraftTransaction): MenuEntry[] {
  const fields = session.fields(transaction);
  const present = new Set(transaction.rows.map(({ field }) => fields.inRow(field)));
  const item = (field: KnownField): MenuItem => {
    const { name, written, format, members, dimensions = 0, description } = field;
    const around = fields.groups.filter((group) => group.members?.includes(members?.[0] ?? field));
    return {
      label: name,
      depth: (members ? around.slice(0, around.indexOf(field)) : around).filter((group) => !present.has(group)).length,
      hint: members
        ? 'group'
        : description?.descriptor
          ? 'descriptor'
          : format && formatName(format) + '*'.repeat(dimensions),
      act: () => session.edit(`adding ${name}`, addPrinted(transaction, [{ field: written }])),
    };
  };
  const groups = [
    ...fields.sources.map((file) => [file, fields.outline.filter((field) => field.file === file)] as const),
    ['System variables', fields.system] as const,
  ];
  return [
    { label: 'New user field…', act: () => newUserField(session, transaction.index) },
    ...groups.flatMap(([heading, all]) => {
      const absent = all.filter((field) => !present.has(field) && hasValues(field));
      return absent.length ? [heading, ...absent.map(item)] : [];
    }),
  ];
}

function splitEntries({ session, transaction, row, field }: RowContext): MenuItem[] {
  const members = field?.members;
  if (!members) return [];
  const act = (): void => session.edit(`splitting ${row.field}`, splitGroup(transaction, row, members));
  return [{ label: 'Give each of its fields a row', act }];
}

/** A record has many values of a repeating field, so it takes one of them, or a record for each, to sort. */
function repeatingSortMenu(
  { session, transaction, row }: RowContext,
  { written, subscript, dimensions = 1 }: KnownField,
): MenuEntry[] {
  const first = written + firstSubscript(dimensions);
  const level = 1 + Math.max(0, ...transaction.rows.map((each) => sortOf(each)?.level ?? 0));
  const byFirst = addRows(transaction, [{ field: first, sort: `S${level}` }]);
  const byEach = (control: boolean): Edit[] => [
    set([...transaction.path, 'options', 'flatten'], 'after'),
    ...withSort(transaction, row, { control, descending: false }),
  ];
  const act = (edits: readonly Edit[]) => (): void => session.edit(`the order of ${row.field}`, edits);
  return [
    `${row.field} repeats within a record`,
    ...(subscript ? [] : [{ label: 'Sort by its first occurrence', hint: first, act: act(byFirst) }]),
    { label: 'Make a record of each occurrence, and sort', act: act(byEach(false)) },
    { label: 'Make a record of each occurrence, and group', act: act(byEach(true)) },
  ];
}

export function rowMenu(context: RowContext): MenuEntry[] {
  const { session, transaction, row, at } = context;
  const move = (label: string, to: number, hint: string): MenuItem => {
    return {
      label,
      hint,
      disabled: !transaction.rows[to],
      act: () => session.edit(`moving ${row.field}`, moveRow(transaction, at, to)),
    };
  };
  return [
    move('Move up', at - 1, 'Alt+Shift+↑'),
    move('Move down', at + 1, 'Alt+Shift+↓'),
    ...splitEntries(context),
    {
      label: 'Remove the row',
      hint: 'Del',
      act: () => session.edit(`removing ${row.field}`, removeRows(transaction, [row])),
    },
  ];
}

export function sequenceMenu({ session, transaction, row }: RowContext): MenuEntry[] {
  const others = transaction.rows.filter((each) => each !== row);
  const own = sequenceOf(row);
  const item = (label: string, code: string, checked = false): MenuItem => {
    return {
      label,
      hint: code,
      checked,
      act: () => checked || session.edit(`the place of ${row.field}`, withSequence(transaction, row, code)),
    };
  };
  const heads = others.filter((each) => sequenceOf(each)?.stack === 0 && !sequenceOf(each)?.ownLine);
  const stacked = heads
    .sort((a, b) => (sequenceOf(a)?.number ?? 0) - (sequenceOf(b)?.number ?? 0))
    .map((head) => {
      const number = sequenceOf(head)?.number;
      const checked = own?.number === number && own?.ownLine === false;
      const depth = Math.max(
        ...others.map(sequenceOf).map((each) => (each?.number === number && !each?.ownLine ? (each?.stack ?? 0) : 0)),
      );
      return item(
        `Under ${head.field}`,
        checked ? (row.keys.seq ?? '') : `${number}${String.fromCharCode(66 + Math.min(24, depth))}`,
        checked,
      );
    });
  const isColumn = own !== undefined && !own.ownLine && own.stack === 0;
  return [
    item('Do not print', '', !row.keys.seq),
    ...(isColumn ? [item(`As column ${own.number}`, String(own.number), true)] : []),
    item('As the first column', '1'),
    item('As the last column', String(nextNumber(others))),
    item('On a line of its own', own?.ownLine ? `T${own.number}` : `T${nextNumber(others, true)}`, own?.ownLine),
    ...(stacked.length ? ['Stacked in a column', ...stacked] : []),
  ];
}

export function sortMenu(context: RowContext): MenuEntry[] {
  const { session, transaction, row, field } = context;
  if (field?.members && !row.keys.sort) return ['A group is not sorted as a whole', ...splitEntries(context)];
  if (field?.dimensions && !row.keys.sort && !transaction.options.flatten) return repeatingSortMenu(context, field);
  const own = sortOf(row);
  const type = field?.format?.type;
  const [up, down] =
    type === 'A'
      ? ['A to Z', 'Z to A']
      : type === 'D' || type === 'T'
        ? ['earliest first', 'latest first']
        : ['smallest first', 'largest first'];
  const item = (label: string, control: boolean, descending: boolean, breakOn?: string): MenuItem => {
    const edits = [...withSort(transaction, row, { control, descending }), set([...row.path, 'breakOn'], breakOn)];
    const code = edits.find(({ path }) => path.join() === [...row.path, 'sort'].join());
    const checked =
      own?.control === control &&
      own.descending === descending &&
      (row.keys.breakOn === breakOn || /^\d/.test(row.keys.breakOn ?? ''));
    return {
      label,
      checked,
      hint: code?.op === 'set' ? (code.value as string) : '',
      act: () => session.edit(`the order of ${row.field}`, edits),
    };
  };
  const relevel = (label: string, level: number): MenuItem[] =>
    own && transaction.rows.some((each) => sortOf(each)?.level === level)
      ? [
          {
            label,
            hint: sortText({ ...own, level }),
            act: () => session.edit(`the order of ${row.field}`, withSort(transaction, row, { ...own, level })),
          },
        ]
      : [];
  const periods =
    type === 'D' || type === 'T'
      ? ['year', 'quarter', 'month', 'week'].map((period) => item(`Group by ${period}`, true, false, period))
      : [];
  const levels = own
    ? [...relevel('One level higher', own.level - 1), ...relevel('One level deeper', own.level + 1)]
    : [];
  return [
    {
      label: 'No sorting',
      checked: !row.keys.sort,
      act: () => session.edit(`the order of ${row.field}`, withSort(transaction, row)),
    },
    item(`Sort, ${up}`, false, false),
    item(`Sort, ${down}`, false, true),
    'Control break, for subtotals',
    item(`Group, ${up}`, true, false),
    item(`Group, ${down}`, true, true),
    ...periods,
    ...(levels.length ? ['', ...levels] : []),
  ];
}

export function functionsMenu(context: RowContext): MenuEntry[] {
  const { session, transaction, row, at, field } = context;
  if (field?.members && !row.functions) return ['A group is not totalled as a whole', ...splitEntries(context)];
  const levels = levelsOf(transaction);
  const item = (name: SystemFunction): MenuItem => {
    const checked = levels.every((level) => functionsAt(row, level).includes(name));
    const byLevel = levels.map(
      (level) =>
        [level, [...functionsAt(row, level).filter((each) => each !== name), ...(checked ? [] : [name])]] as const,
    );
    const disabled = !checked && needsNumbers(name) && field?.format !== undefined && !isNumeric(field.format);
    return {
      label: FUNCTION_WORDS[name],
      hint: name,
      checked,
      disabled,
      act: () => session.edit(`the totals of ${row.field}`, [set([...row.path, 'functions'], functionsValue(byLevel))]),
    };
  };
  return [
    ...(['SUM', 'CNT', 'AVG', 'MIN', 'MAX'] as const).map(item),
    '',
    { label: 'All functions, by level…', act: () => editFunctions(session, transaction.index, at) },
    {
      label: 'Interfield arithmetic…',
      hint: row.keys.arithmetic,
      act: () => editArithmetic(session, transaction.index, at),
    },
  ];
}

export function definitionMenu({ session, transaction: { index }, at }: RowContext): MenuEntry[] {
  return [
    { label: 'Name, format and source…', act: () => editUserField(session, index, at) },
    { label: 'Heading and mask…', act: () => editOutput(session, index, at) },
  ];
}
