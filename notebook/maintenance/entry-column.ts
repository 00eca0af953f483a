import { openMenu, type MenuEntry } from '../controls/menu.ts';
import { isTrue } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import type { GridColumn } from '../worksheet/columns.ts';
import type { RowContext } from '../worksheet/menus.ts';
import { kindOf } from './definition.ts';

/** Each can be typed as its first letter. */
const RULES = [
  { key: 'required', word: 'required', label: 'Required: it cannot be left empty' },
  { key: 'copyForward', word: 'copy', label: 'Copied forward to the next new record' },
  { key: 'displayOnly', word: 'display', label: 'Display only: it cannot be typed' },
] as const;

function entryMenu({ session, transaction, row }: RowContext): MenuEntry[] {
  const kind = kindOf(transaction);
  const applies = { required: kind !== 'delete', copyForward: kind === 'add', displayOnly: true };
  return RULES.map(({ key, word, label }) => {
    const checked = isTrue(row.keys[key]);
    // What cannot be typed can be neither asked for nor copied.
    const excluded = checked ? [] : RULES.filter((other) => (other.key === 'displayOnly') !== (key === 'displayOnly'));
    const edits = [
      set([...row.path, key], checked ? undefined : 'true'),
      ...excluded.map((other) => set([...row.path, other.key], undefined)),
    ];
    return {
      label,
      hint: word[0].toUpperCase(),
      checked,
      disabled: !checked && !applies[key],
      act: () => session.edit(`the entry of ${row.field}`, edits),
    };
  });
}

/** In a maintenance transaction's worksheet it stands where a report has its totals. */
export const ENTRY_COLUMN: GridColumn = {
  name: 'entry',
  heading: 'Entry',
  caption: 'in the form',
  meaning: 'R required, C copied forward to the next new record, D display only.',
  keys: RULES.map(({ key }) => key),
  text: ({ row }) =>
    RULES.filter(({ key }) => isTrue(row.keys[key]))
      .map(({ word }) => word)
      .join(', '),
  put: ({ row }, text) => {
    const words = text.toLowerCase().split(/[\s,]+/);
    const letters = words.flatMap((word) => (/^[rcd]+$/.test(word) ? [...word] : word[0]));
    return RULES.map(({ key, word }) => set([...row.path, key], letters.includes(word[0]) ? 'true' : undefined));
  },
  open: (context, anchor) => openMenu(anchor, `Entry of ${context.row.field}`, entryMenu(context)),
};
