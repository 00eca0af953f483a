// Every key of the selected items.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { COLORS, counted, isNumeric, kindOf, type Tree } from '../../core/index.ts';
import {
  checkbox,
  type Choice,
  labelled,
  select,
  selectField,
  textField,
  textInput,
  valueOf,
} from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { isTrue, list, mapping } from '../document/draft.ts';
import { hasValues, type KnownField } from '../document/fields.ts';
import { controlRows, sortOf } from '../document/worksheet.ts';
import { MASKS } from '../worksheet/output-dialog.ts';
import { type Item, keyOf, nameOf, wholeOf } from './bands.ts';
import { setKeys } from './contents.ts';
import { pickLogo } from './logos.ts';
import { changed } from './operations.ts';
import { FUNCTION_CHOICES } from './palette.ts';
import { type Workbench } from './workbench.ts';

type Change = (keys: Readonly<Record<string, Tree>>) => unknown;

function capitalised(words: readonly string[]): Choice[] {
  return words.map((word) => [word, word[0].toUpperCase() + word.slice(1)]);
}

const USUAL: Choice = ['', 'As usual'];
const YES_OR_NO: readonly Choice[] = [USUAL, ['true', 'Yes'], ['false', 'No']];
const ALIGNMENTS: readonly Choice[] = [USUAL, ['left', 'Left'], ['center', 'Centre'], ['right', 'Right']];
const STYLES = [USUAL, ...capitalised(['plain', 'title', 'note', 'heading', 'key', 'aside', 'subtotal', 'total'])];
/** These suit one field's format, and perhaps not the next one's. */
const FORMAT_KEYS = ['mask', 'decimals', 'printZero', 'sign', 'occurrences', 'direction', 'spacing'];
const SWITCHES = [
  ['bold', 'bold', 'Bold'],
  ['italic', 'italic', 'Italic'],
  ['underline', 'underline', 'Underlined'],
  ['reverse', 'contrast', 'Reversed'],
  ['blink', 'highlighter', 'Highlighted'],
  ['hidden', 'eye-off', 'Hidden'],
] as const;

/** The keys that all the items agree on. */
function common(items: readonly Item[]): Item {
  const isShared = ([key, value]: [string, Tree]): boolean =>
    items.every((item) => JSON.stringify(item[key]) === JSON.stringify(value));
  return Object.fromEntries(Object.entries(items[0]).filter(isShared));
}

function attributes(
  label: string,
  item: Item,
  change: Change,
  switches: readonly (typeof SWITCHES)[number][] = SWITCHES,
): TemplateResult {
  const color = keyOf(item, 'color')?.toLowerCase() ?? '';
  const isOwn = color.startsWith('#');
  const colors: Choice[] = [['', 'No colour'], ...capitalised(COLORS), [isOwn ? color : '#1d5fb4', 'Other…']];
  const toggle = ([key, name, word]: (typeof SWITCHES)[number]): TemplateResult => {
    const pressed = isTrue(keyOf(item, key));
    return iconButton(name, word, () => change({ [key]: pressed ? undefined : 'true' }), { pressed });
  };
  return html`<div class="attributes" role="group" aria-label=${label}>
    ${switches.map(toggle)} ${select('Colour', color, colors, (value) => change({ color: value || undefined }))}
    ${isOwn ? html`<input type="color" aria-label="Other colour" .value=${live(color)} @input=${(event: Event) => change({ color: valueOf(event) })} />` : nothing}
  </div>`;
}

/** The rows of `when` or `dynamic`: what each starts with, then its attributes. */
function ruleRows(
  item: Item,
  key: string,
  what: string,
  change: Change,
  start: (rule: Item, own: Change) => unknown,
): unknown {
  const rules = list(item[key]).map(mapping);
  return rules.map((rule, i) => {
    const own: Change = (keys) => change({ [key]: rules.with(i, { ...rule, ...keys }) });
    const remove = (): unknown => change({ [key]: rules.length > 1 ? rules.toSpliced(i, 1) : undefined });
    return html`<div class="rule-row" role="group" aria-label="${what} ${i + 1}">
      ${start(rule, own)} ${attributes(`Attributes of ${what.toLowerCase()} ${i + 1}`, rule, own)}
      ${iconButton('x', `Remove ${what.toLowerCase()} ${i + 1}`, remove)}
    </div>`;
  });
}

function conditions(
  bench: Workbench,
  item: Item,
  fields: readonly (KnownField | undefined)[],
  hasText: boolean,
): TemplateResult {
  const change: Change = (keys) => setKeys(bench, 'the conditions', keys);
  const add = (label: string, act: () => unknown): TemplateResult =>
    html`<button type="button" class="small dashed" @click=${act}>${icon('plus')}${label}</button>`;
  // Each item gets a condition on its own field.
  const addEach = (rule: (name: string) => Item): unknown =>
    bench.apply(
      'adding a condition',
      changed(bench.bands, (box) => {
        const known = bench.session.fields(bench.transaction);
        const name = (known.find(keyOf(box.item, 'field') ?? '') ?? known.distinct.at(0))?.typed ?? '';
        return { ...box, item: { ...box.item, when: [...list(box.item.when), rule(name)] } };
      }),
    );
  const areNumbers = fields.every((field) => field?.format && isNumeric(field.format));
  const part = (rule: Item, own: Change, key: string, label: string): TemplateResult =>
    html`<label class="mark"
      >${key}
      ${textInput(label, keyOf(rule, key), (value) => own({ [key]: value || (key === 'to' ? undefined : '') }), { code: true })}</label
    >`;
  return html`<div class="whole rules">
    ${ruleRows(item, 'when', 'Condition', change, (rule, own) => html`<label class="if">If ${textInput('If', keyOf(rule, 'if'), (value) => own({ if: value }), { code: true, placeholder: 'NET < 0' })}</label>`)}
    ${ruleRows(item, 'dynamic', 'Marked part', change, (rule, own) => [part(rule, own, 'from', 'Opening mark'), part(rule, own, 'to', 'Closing mark')])}
    <div class="adders">
      ${areNumbers ? add('Negatives in red', () => addEach((name) => ({ if: `${name} < 0`, color: 'red' }))) : nothing}
      ${add('Condition', () => addEach((name) => ({ if: `${name} NE EMPTY`, bold: 'true' })))}
      ${hasText ? add('Marked part', () => change({ dynamic: [...list(item.dynamic), { from: '<', to: '>', bold: 'true' }] })) : nothing}
    </div>
  </div>`;
}

function placeFields(bench: Workbench): TemplateResult[] {
  const { selected, bands } = bench;
  const keys = [
    ['line', 'Line'],
    ['column', 'Column'],
    ['length', 'Length'],
    ['height', 'Height'],
  ] as const;
  return keys.slice(0, selected.every(({ item }) => item.logo !== undefined) ? 4 : 3).map(([key, label]) => {
    const value = selected.every((box) => box[key] === selected[0][key]) ? String(selected[0][key]) : '';
    const change = (typed: string): unknown => {
      const [number, isSize] = [wholeOf(typed.trim()), key === 'length' || key === 'height'];
      if (!number && (typed.trim() || !isSize)) return bench.say(`The ${key} is a whole number from 1.`, true);
      if (isSize) return setKeys(bench, `the ${key}`, { [key]: number?.toString() });
      return bench.apply(
        'moving',
        changed(bands, (box) => ({ ...box, [key]: number })),
      );
    };
    return textField(label, value, change, { numeric: true, whenDone: true, placeholder: 'mixed' });
  });
}

export function itemPanel(bench: Workbench): TemplateResult {
  const { selected, session, transaction, bands } = bench;
  const [known, items] = [session.fields(transaction), selected.map(({ item }) => item)];
  const item = common(items);
  const all = (...keys: string[]): boolean => items.every((each) => keys.some((key) => each[key] !== undefined));
  const fields = items.map((each) => known.find(keyOf(each, 'field') ?? ''));
  const format = fields[0]?.format;
  const areNumbers = fields.every((field) => field?.format && isNumeric(field.format));
  const areTexts = items.every(
    (each, i) => all('text', 'heading', 'field') && (!each.field || fields[i]?.format?.type === 'A'),
  );

  const set = (label: string, key: string) => (value: string) =>
    setKeys(bench, `the ${label.toLowerCase()}`, { [key]: value || undefined });
  const choice = (label: string, key: string, choices: readonly Choice[]): TemplateResult =>
    selectField(label, keyOf(item, key), choices, set(label, key));
  const number = (label: string, key: string, placeholder: string): TemplateResult =>
    textField(label, keyOf(item, key), set(label, key), { placeholder });
  const wide = (field: unknown): TemplateResult => html`<div class="wide">${field}</div>`;
  const names = [...known.distinct.filter(hasValues), ...known.system].map(({ written }): Choice => [written, written]);
  const levels = controlRows(transaction).map((row): Choice => [String(sortOf(row)?.level), row.field]);
  const masks = ((format && MASKS[areNumbers ? 'exact' : kindOf(format)]) ?? []).map((mask) => [mask, ''] as const);
  const retype = (text: string): unknown => text.trim() && setKeys(bench, 'changing a text', { text });
  const refield = (field: string): unknown =>
    setKeys(bench, 'the field', { field, ...Object.fromEntries(FORMAT_KEYS.map((key) => [key, undefined])) });
  const isOne = selected.length === 1;

  const content = [
    isOne &&
      all('text') &&
      html`<div class="wider">${textField('Text', keyOf(item, 'text'), retype, { whenDone: true })}</div>`,
    isOne && all('field') && wide(selectField('Field', keyOf(item, 'field'), names, refield)),
    isOne && all('heading') && wide(choice('Heading of', 'heading', names)),
    all('field') && wide(choice('Function', 'function', [['', 'None'], ...FUNCTION_CHOICES])),
    all('rule') && wide(choice('Rule', 'rule', capitalised(['thin', 'thick']))),
    all('logo') &&
      wide(
        labelled(
          'Picture',
          html`<button type="button" aria-label="Replace the picture" @click=${() => pickLogo(bench, bands)}>
            Replace…
          </button>`,
        ),
      ),
  ];
  const printing = [
    all('text', 'field', 'heading', 'logo') &&
      wide(choice('Align', 'align', areNumbers ? [...ALIGNMENTS, ['zeros', 'Right, with zeros']] : ALIGNMENTS)),
    all('text', 'field', 'heading') && wide(choice('Style', 'style', STYLES)),
    !all('logo') &&
      html`<div class="wider field">
        <span>Attributes</span
        >${attributes('Attributes', item, (keys) => setKeys(bench, 'the attributes', keys), all('rule') ? [] : SWITCHES)}
      </div>`,
    all('field') &&
      html`<div class="wide">
        ${textField('Edit mask', keyOf(item, 'mask'), set('Edit mask', 'mask'), { code: true, placeholder: 'as usual', suggestions: masks })}
      </div>`,
    areNumbers && [
      number('Decimals', 'decimals', 'usual'),
      wide(choice('Print zeros', 'printZero', YES_OR_NO)),
      wide(choice('Print the sign', 'sign', YES_OR_NO)),
    ],
    all('text', 'field', 'heading') && conditions(bench, item, fields, areTexts && all('text', 'field')),
    all('function') &&
      wide(choice('Covers', 'level', [['', 'This element’s records'], ...levels, ['grand', 'The whole report']])),
    all('field') && !all('function') && wide(choice('Leave out repeats', 'suppressIdentical', YES_OR_NO)),
    areTexts &&
      wide(
        choice('If too long', 'wrap', [
          ['', 'Wrap'],
          ['false', 'Cut, and warn'],
        ]),
      ),
    fields.every((field) => field?.dimensions) && [
      wide(number('Occurrences', 'occurrences', 'all, or 3 or 2:4')),
      wide(choice('Direction', 'direction', [USUAL, ...capitalised(['down', 'across'])])),
      number('Spacing', 'spacing', 'usual'),
    ],
    all('text', 'field') &&
      html`<div class="wider check-place">
        ${checkbox('Leave the line out where it is blank', isTrue(keyOf(item, 'optional')), (on) => setKeys(bench, 'the blank line', { optional: on ? 'true' : undefined }))}
      </div>`,
  ];
  return html`<div
    class="properties"
    role="group"
    aria-label="Properties of ${isOne ? nameOf(selected[0]) : counted(selected.length, 'item')}"
  >
    ${content.filter(Boolean)} ${placeFields(bench)} ${printing.filter(Boolean)}
  </div>`;
}
