import { type Box, boxAt, type Spot } from './bands.ts';
import { arrangeCommands, editCommands, lineCommands, toggleAttribute } from './commands.ts';
import { startTyping } from './contents.ts';
import { endOf, nudged, resized, withSelection } from './operations.ts';
import { type Workbench } from './workbench.ts';

type Step = readonly [lines: number, columns: number];

const ARROWS: Readonly<Record<string, Step | undefined>> = { '←': [0, -1], '→': [0, 1], '↑': [-1, 0], '↓': [1, 0] };
const SIGNS: Readonly<Record<string, string | undefined>> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Backspace: 'Delete',
};
const ATTRIBUTES: Readonly<Record<string, string | undefined>> = {
  'Ctrl+B': 'bold',
  'Ctrl+I': 'italic',
  'Ctrl+U': 'underline',
};

/** As the menus spell it. */
function chordOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  // On a Mac, Alt and a letter make another character.
  const name =
    altKey && !ctrlKey && /^Key[SJ]$/.test(code) ? code.slice(3) : key.length === 1 ? key.toUpperCase() : key;
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', SIGNS[name] ?? name]
    .filter(Boolean)
    .join('+');
}

/** Every line of every band, from the top. An element without lines still has a place for the caret. */
function rowsOf({ bands }: Workbench): Omit<Spot, 'column'>[] {
  return bands.flatMap(({ id, lines }) =>
    Array.from({ length: Math.max(1, lines) }, (_, i) => ({ band: id, line: i + 1 })),
  );
}

function moveCaret(bench: Workbench, [lines, columns]: Step): void {
  const [{ caret }, rows] = [bench, rowsOf(bench)];
  const at = rows.findIndex(({ band, line }) => band === caret.band && line === caret.line);
  bench.goTo({ ...caret, ...rows[at + lines], column: Math.max(1, caret.column + columns) });
}

/** Selects the next item in reading order, or the nearest on the next line that has one. */
function jump(bench: Workbench, [lines, columns]: Step, extend: boolean): void {
  const [{ bands, caret }, rows] = [bench, rowsOf(bench)];
  const rowOf = (id: string, line: number): number => rows.findIndex((row) => row.band === id && row.line === line);
  const all = bands
    .flatMap(({ id, boxes }) =>
      boxes.map((box) => ({ id, box, row: rowOf(id, box.line) - rowOf(caret.band, caret.line) })),
    )
    .sort((a, b) => a.row - b.row || a.box.column - b.box.column);
  const distance = (box: Box): number => Math.max(0, box.column - caret.column, caret.column + 1 - endOf(box));
  const isAhead = ({ row, box }: (typeof all)[0]): boolean =>
    row > 0 || (row === 0 && (box.column > caret.column || (box.column === caret.column && !box.selected)));
  const next = lines
    ? all
        .filter(({ row }) => row * lines > 0)
        .sort((a, b) => (a.row - b.row) * lines || distance(a.box) - distance(b.box))
        .at(0)
    : columns > 0
      ? all.find(isAhead)
      : all.findLast(({ row, box }) => row < 0 || (row === 0 && box.column < caret.column));
  if (!next) return;
  const spot = { band: next.id, line: next.box.line, column: next.box.column };
  bench.select(
    withSelection(bands, (box) => box === next.box || (extend && Boolean(box.selected))),
    spot,
  );
}

function arrow(bench: Workbench, { ctrlKey, metaKey, shiftKey }: KeyboardEvent, step: Step): void {
  const [{ bands, selected }, [lines, columns]] = [bench, step];
  if (ctrlKey || metaKey || (shiftKey && !selected.length)) jump(bench, step, shiftKey);
  else if (!selected.length) moveCaret(bench, step);
  else if (shiftKey)
    bench.apply('resizing', resized(bands, lines ? 'bottom' : 'right', lines + columns), { typing: 'resizing' });
  else bench.apply('moving', nudged(bands, lines, columns), { typing: 'moving' });
}

/** Returns whether the key was the designer's. */
export function pressed(bench: Workbench, event: KeyboardEvent, toProperties: () => void): boolean {
  const { bands, band, caret, selected, width } = bench;
  const chord = chordOf(event);
  const lines = lineCommands(bench);
  const command = [...editCommands(bench), ...arrangeCommands(bench), ...lines].find(({ hint }) => hint === chord);
  const [step, attribute, under] = [ARROWS[SIGNS[event.key] ?? ''], ATTRIBUTES[chord], band && boxAt(band, caret)];
  const selectUnder = (): void => bench.select(withSelection(bands, (box) => box === under));
  const run = (hint: string): unknown => lines.find((each) => each.hint === hint && !each.disabled)?.act();
  const isCharacter = /^.$/u.test(event.key) && (!(event.ctrlKey || event.metaKey) || event.altKey);

  if (command && !command.disabled) command.act();
  else if (step && !event.altKey) arrow(bench, event, step);
  else if (attribute) toggleAttribute(bench, attribute);
  else if (chord === 'Escape' && selected.length) bench.goTo(caret);
  else if (chord === 'Home' || chord === 'End') bench.goTo({ ...caret, column: chord === 'Home' ? 1 : width });
  else if (chord === 'Alt+Enter') toProperties();
  else if (under && !selected.length && ['Enter', ' ', 'F2', 'Delete'].includes(chord)) selectUnder();
  else if (chord === 'Enter' && !selected.length) run(band?.lines ? 'Alt+S' : 'Insert');
  else if (chord === 'Enter' || chord === 'F2') void (startTyping(bench) || toProperties());
  else if (chord === 'Delete') void (band?.boxes.some(({ line }) => line === caret.line) || run('Shift+Delete'));
  else if (isCharacter && chord !== ' ' && !command) return startTyping(bench, event.key);
  else return chord === ' ' || command !== undefined;
  return true;
}
