// The keys of the element that has the caret, and those of the whole layout.
import { html, nothing, type TemplateResult } from 'lit';
import { checkbox, type Choice, selectField, textField } from '../controls/form.ts';
import { isTrue } from '../document/draft.ts';
import { controlRows, sortOf } from '../document/worksheet.ts';
import { type Band, keyOf, layoutOf, linesNeeded, wholeOf } from './bands.ts';
import { type Workbench } from './workbench.ts';
import { setElementKey, setLayoutKey } from './writing.ts';

/** These print where the page puts them. */
const PAGE_BOUND = ['title', 'header', 'pageFooter', 'broughtForward', 'carriedForward'];
const NEW_PAGES = [
  ['newPageBefore', 'New page before', 'If few lines are left', 'Fewer than'],
  ['newPageAfter', 'New page after', 'If few lines stay blank', 'At most'],
] as const;

function elementFields(bench: Workbench, band: Band): TemplateResult {
  const { session, transaction, bands } = bench;
  const { id, label, keys, lines, boxes } = band;
  const set = (what: string, key: string, value?: string): void =>
    session.edit(what, setElementKey(transaction, id, key, value));
  const newPage = ([key, title, condition, limit]: (typeof NEW_PAGES)[number]): TemplateResult => {
    const typed = keys[key]?.toLowerCase() ?? '';
    const choices: Choice[] = [
      ['', 'No'],
      ['true', 'Always'],
      [wholeOf(typed) ? typed : '10', condition],
    ];
    const change = (value: string): void => set('the new page', key, value.trim() || undefined);
    return html`<div class="wide">${selectField(title, typed === 'false' ? '' : typed, choices, change)}</div>
      ${wholeOf(typed) ? textField(limit, typed, change, { numeric: true, whenDone: true }) : nothing}`;
  };
  const resize = (typed: string): unknown => {
    const [wanted, least] = [typed.trim() === '0' ? 0 : wholeOf(typed.trim()), linesNeeded(boxes)];
    if (wanted === undefined || wanted < least)
      return bench.say(`${label} takes a whole number of lines, and its items need ${least}.`, true);
    return bench.apply(
      'the height of an element',
      bands.map((each) => (each === band ? { ...band, lines: wanted } : each)),
    );
  };
  const restart = (on: boolean): void => set('the page numbers', 'restartPages', on ? 'true' : undefined);
  const shade = (on: boolean): void => set('the shading', 'shade', on ? undefined : 'false');
  return html`<div class="properties" role="group" aria-label="Properties of ${label}">
    <h4>${label}</h4>
    ${textField('Lines', String(lines), resize, { numeric: true, whenDone: true })}
    ${PAGE_BOUND.includes(id) ? nothing : NEW_PAGES.map(newPage)}
    <div class="whole checks">
      ${id.startsWith('headers') ? checkbox('Start each group on a page numbered 1', isTrue(keys.restartPages), restart) : nothing}
      ${/^(header|list|footers\..*|.*Forward)$/.test(id) ? checkbox('Shade it as the look does', keys.shade?.toLowerCase() !== 'false', shade) : nothing}
    </div>
  </div>`;
}

function layoutFields({ session, transaction }: Workbench): unknown {
  if (transaction.type === 'tabular') return nothing;
  const layout = layoutOf(transaction);
  const levels = controlRows(transaction).map((row): Choice => [String(sortOf(row)?.level), `Within ${row.field}`]);
  const carried = (keyOf(layout, 'carryForward') ?? '').toLowerCase().replace('true', 'grand').replace('false', '');
  const carry = (value: string): void =>
    session.edit('carrying the totals', setLayoutKey(transaction, 'carryForward', value || undefined));
  const repeat = (on: boolean): void =>
    session.edit('the continued headers', setLayoutKey(transaction, 'continued', on ? 'true' : undefined));
  return html`<div class="properties" role="group" aria-label="From page to page">
    <h4>From page to page</h4>
    <div class="wide">
      ${selectField('Carry the sums', carried, [['', 'No'], ...levels, ['grand', 'Of the whole report']], carry)}
    </div>
    ${levels.length ? html`<div class="wider check-place">${checkbox('Repeat a group’s header as “continued”', isTrue(keyOf(layout, 'continued')), repeat)}</div>` : nothing}
  </div>`;
}

export function elementPanel(bench: Workbench): unknown {
  return [bench.band ? elementFields(bench, bench.band) : nothing, layoutFields(bench)];
}
