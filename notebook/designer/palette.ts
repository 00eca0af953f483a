// What can be put into a band: by dragging it there, or at the caret by a click or Enter.
import { html, nothing, type TemplateResult } from 'lit';
import { formatName, isNumeric, SYSTEM_FUNCTIONS } from '../../core/index.ts';
import { FUNCTION_WORDS } from '../../layouts/index.ts';
import { type Choice, select, textInput } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { hasValues, type KnownField } from '../document/fields.ts';
import { type Item, nameOf } from './bands.ts';
import { startTyping, withItem } from './contents.ts';
import { pickLogo } from './logos.ts';
import { type Bands } from './operations.ts';
import { dragIn } from './pointer.ts';
import { type Workbench } from './workbench.ts';

export interface Shelf {
  /** `field`, `heading`, `system`, or a system function. */
  kind: string;
  sought: string;
}

export const FUNCTION_CHOICES: readonly Choice[] = SYSTEM_FUNCTIONS.map((name) => [
  name,
  `${FUNCTION_WORDS[name]} (${name})`,
]);
const KINDS: readonly Choice[] = [
  ['field', 'Fields'],
  ['heading', 'Headings'],
  ['system', 'System variables'],
  ...FUNCTION_CHOICES,
];
const LAYOUT_VARIABLES = [
  ['*INPUTS', 'The input fields with their values'],
  ['*BREAK', 'The name of the group, in its header or footer'],
  ['*OCCURRENCE', 'The number of an occurrence that prints down'],
] as const;
const FIRST_VARIABLES = ['*PAGE-NUMBER', '*PAGE-COUNT', '*DATX', '*TIMX', '*PROGRAM', '*SELECTION', '*USER'];

/** The worksheet's fields come first, and of the system variables those that layouts use most. */
function offered({ session, transaction }: Workbench, { kind, sought }: Shelf): KnownField[] {
  const fields = session.fields(transaction);
  const first = kind === 'system' ? FIRST_VARIABLES : transaction.rows.map(({ field }) => field);
  const all = new Set([
    ...first.flatMap((name) => fields.find(name) ?? []),
    ...(kind === 'system' ? fields.system : fields.distinct),
  ]);
  const needsNumber = /^(SUM|TOT|N?AVG)$/.test(kind);
  return [...all].filter(
    (field) =>
      hasValues(field) &&
      field.written.toLowerCase().includes(sought.trim().toLowerCase()) &&
      (!needsNumber || (field.format !== undefined && isNumeric(field.format))),
  );
}

function take(bench: Workbench, item: Item, bands: Bands): void {
  bench.focus();
  if (item.logo !== undefined) void pickLogo(bench, bands);
  else if (bench.apply(`adding ${nameOf({ item })}`, bands) && item.text !== undefined) startTyping(bench);
}

/** The chips are one stop for Tab, and the arrows move among them. */
function rove(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  const { previousElementSibling: before, nextElementSibling: after } = target;
  const next = { ArrowLeft: before, ArrowUp: before, ArrowRight: after, ArrowDown: after }[event.key];
  if (!(next instanceof HTMLElement)) return;
  event.preventDefault();
  next.focus();
}

export function palette(bench: Workbench, shelf: Shelf, canvas: () => HTMLElement): TemplateResult {
  const chip = (item: Item, content: unknown, title: string, look: string, isStop = true): TemplateResult =>
    html`<button
      type="button"
      class="chip ${look}"
      title=${title}
      tabindex=${isStop ? 0 : -1}
      ?disabled=${!bench.bands.length}
      @pointerdown=${(event: PointerEvent) => dragIn(bench, canvas(), event, item, (bands) => take(bench, item, bands))}
      @click=${() => take(bench, item, withItem(bench, item))}
    >
      ${content}
    </button>`;
  const { kind } = shelf;
  const fieldChip = ({ written, format, origin }: KnownField, i: number): TemplateResult => {
    const isFunction = kind === kind.toUpperCase();
    const item =
      kind === 'heading' ? { heading: written } : { field: written, function: isFunction ? kind : undefined };
    const look = kind === 'heading' ? '' : isFunction ? 'is-function' : 'is-field';
    const title = [origin, format && formatName(format)].filter(Boolean).join(', ');
    return chip(item, kind === 'heading' ? bench.lengths.headingOf(written) : nameOf({ item }), title, look, i === 0);
  };
  const change = (key: keyof Shelf) => (value: string) => ((shelf[key] = value), bench.redraw());
  const own = LAYOUT_VARIABLES.filter(
    ([name]) => kind === 'system' && name.includes(shelf.sought.trim().toUpperCase()),
  );
  const chips = offered(bench, shelf).map(fieldChip);
  for (const [field, meaning] of own) chips.push(chip({ field }, field, meaning, 'is-field', !chips.length));
  const how = 'Drag it into a band, or click to put it at the caret';
  return html`<div class="item-palette" role="group" aria-label="Items to add">
    <div class="fixed-chips">
      ${chip({ text: 'Text' }, html`${icon('type')}Text`, how, '')}
      ${chip({ rule: 'thin' }, html`${icon('minus')}Rule`, how, '')}
      ${chip({ logo: '' }, html`${icon('image')}Logo`, how, '')}
    </div>
    <div class="shelf-choice">
      ${select('Kind of item', kind, KINDS, change('kind'))}
      ${textInput('Find an item', shelf.sought, change('sought'), { type: 'search', placeholder: 'Find' })}
    </div>
    <div
      class="chips"
      role="toolbar"
      aria-label=${KINDS.find(([value]) => value === kind)?.[1] ?? nothing}
      @keydown=${rove}
    >
      ${chips.length ? chips : html`<small>No field fits.</small>`}
    </div>
  </div>`;
}
