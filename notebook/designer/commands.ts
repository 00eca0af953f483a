// The designer's commands, as its menus, its toolbar and its keys share them.
import { counted } from '../../core/index.ts';
import { type MenuEntry, type MenuItem } from '../controls/menu.ts';
import { isTrue } from '../document/draft.ts';
import { type Band, type Box, elementsOf, keyOf, nameOf, selectedIn } from './bands.ts';
import { addElement, isWords, setKeys } from './contents.ts';
import {
  aligned,
  type Alignment,
  type Bands,
  centred,
  joined,
  lineMoved,
  pasted,
  removed,
  split,
  withLine,
  withoutLine,
  withSelection,
} from './operations.ts';
import { type Workbench } from './workbench.ts';
import { resetting } from './writing.ts';

/** Shared by all designers, so that items can go to another transaction or notebook. */
let clipboard: readonly Box[] = [];

/** The boxes of several bands lie under one another. */
function copied(bands: Bands): Box[] {
  let top = 0;
  return bands.flatMap((band) => {
    const boxes = selectedIn([band]).map((box) => ({ ...box, line: box.line + top }));
    if (boxes.length) top += band.lines;
    return boxes;
  });
}

function whatIsSelected({ selected }: Workbench): string {
  return selected.length === 1 ? nameOf(selected[0]) : counted(selected.length, 'item');
}

function hasAttribute({ selected }: Workbench, key: string): boolean {
  return selected.every(({ item }) => !isWords(item) || isTrue(keyOf(item, key)));
}

export function toggleAttribute(bench: Workbench, key: string): void {
  setKeys(bench, `the attribute ${key}`, { [key]: hasAttribute(bench, key) ? undefined : 'true' });
}

/** `hint` is also the key that calls it. */
export function editCommands(bench: Workbench): MenuItem[] {
  const { bands, caret, selected, width } = bench;
  const [disabled, what] = [!selected.length, whatIsSelected(bench)];
  const copy = (): void => ((clipboard = copied(bands)), bench.say(`Copied ${what}.`));
  const remove = (verb: string): unknown => bench.apply(`${verb} ${what}`, removed(bands));
  const paste = (label: string, boxes: readonly Box[]): unknown =>
    bench.apply(label, pasted(bands, caret, boxes, width));
  const select = (isAll: boolean): void =>
    bench.select(
      withSelection(bands, (_, { id }) => isAll || id === caret.band),
      caret,
    );
  return [
    { label: 'Cut', hint: 'Ctrl+X', disabled, act: () => (copy(), remove('cutting')) },
    { label: 'Copy', hint: 'Ctrl+C', disabled, act: copy },
    { label: 'Paste', hint: 'Ctrl+V', disabled: !clipboard.length, act: () => paste('pasting', clipboard) },
    { label: 'Duplicate', hint: 'Ctrl+D', disabled, act: () => paste(`duplicating ${what}`, copied(bands)) },
    { label: 'Delete', hint: 'Delete', disabled, act: () => remove('deleting') },
    { label: 'Select the whole element', hint: 'Ctrl+A', act: () => select(false) },
    { label: 'Select everything', hint: 'Ctrl+Shift+A', act: () => select(true) },
  ];
}

export function arrangeCommands(bench: Workbench): MenuItem[] {
  const { bands, selected, width } = bench;
  const isSeveral = selected.length > 1;
  const entry = (label: string, least: number, after: () => Bands, hint?: string): MenuItem => ({
    label,
    hint,
    disabled: selected.length < least,
    act: () => bench.apply(`arranging ${whatIsSelected(bench)}`, after()),
  });
  const align = (label: string, how: Alignment, least: number, hint?: string): MenuItem =>
    entry(label, least, () => aligned(bands, how, width), hint);
  return [
    align(isSeveral ? 'Align the left edges' : 'To the left margin', 'left', 1, 'Home'),
    align(isSeveral ? 'Align the right edges' : 'To the right margin', 'right', 1, 'End'),
    entry('Centre on the page', 1, () => centred(bands, width, false), 'Ctrl+E'),
    entry('Centre between the neighbours', 1, () => centred(bands, width, true)),
    align('Align the centres', 'center', 2),
    align('Put on one line', 'top', 2),
    align('Space evenly', 'spread', 3),
  ];
}

export function lineCommands(bench: Workbench): MenuItem[] {
  const { bands, caret, band, selected } = bench;
  const { band: id, line } = caret;
  const lines = band?.lines ?? 0;
  const entry = (
    label: string,
    hint: string,
    undo: string,
    after: () => Bands,
    to: number,
    possible = true,
  ): MenuItem => ({
    label,
    hint,
    disabled: !band || !possible,
    act: () => bench.apply(undo, after(), { spot: selected.length ? undefined : { ...caret, line: to } }),
  });
  const below = Math.min(line, lines) + 1;
  return [
    entry('Insert a line above', 'Insert', 'inserting a line', () => withLine(bands, id, line), line),
    {
      ...entry('Insert a line below', 'Shift+Enter', '', () => bands, line),
      act: () =>
        bench.apply(
          'inserting a line',
          withSelection(withLine(bands, id, below), () => false),
          { spot: { ...caret, line: below } },
        ),
    },
    entry('Split the line here', 'Alt+S', 'splitting a line', () => split(bands, caret), line + 1, lines > 0),
    entry('Join with the next line', 'Alt+J', 'joining lines', () => joined(bands, caret), line, line < lines),
    entry('Move the line up', 'Alt+↑', 'moving a line', () => lineMoved(bands, caret, -1), line - 1, line > 1),
    entry('Move the line down', 'Alt+↓', 'moving a line', () => lineMoved(bands, caret, 1), line + 1, line < lines),
    entry('Delete the line', 'Shift+Delete', 'deleting a line', () => withoutLine(bands, caret), line, lines > 0),
  ];
}

/** Whether the worksheet gives this element something to print. */
export function hasStandard({ id }: Band): boolean {
  return !['preface', 'appendix', 'pageFooter'].includes(id);
}

export function bandCommands(bench: Workbench, band: Band): MenuItem[] {
  const { session, transaction, bands } = bench;
  const name = band.label.replace(/^./, (letter) => letter.toLowerCase());
  const reset = (label: string, altogether: boolean): void => {
    bench.goTo({ band: band.id, line: 1, column: 1 });
    session.edit(`${label} the ${name}`, resetting(transaction, band, altogether));
  };
  const emptied = bands.map((each) => (each === band ? { ...band, boxes: [], lines: 0 } : each));
  return hasStandard(band) || !band.designed
    ? [
        { label: 'Follow the worksheet again', disabled: !band.designed, act: () => reset('resetting', false) },
        { label: 'Print nothing here', disabled: !band.lines, act: () => bench.apply(`emptying the ${name}`, emptied) },
      ]
    : [{ label: `Remove the ${name}`, act: () => reset('removing', true) }];
}

export function absentElements(bench: Workbench): MenuItem[] {
  const { transaction, bands } = bench;
  const absent = elementsOf(transaction).filter(({ id }) => !bands.some((band) => band.id === id));
  return absent.map((name) => ({ label: name.label, hint: name.prints, act: () => addElement(bench, name) }));
}

/** The keys go on working after a command from a menu. */
export function backToCanvas(bench: Workbench, entries: readonly MenuEntry[]): MenuEntry[] {
  return entries.map((entry) =>
    typeof entry === 'string' ? entry : { ...entry, act: () => (bench.focus(), entry.act()) },
  );
}
