import { html, nothing, type TemplateResult } from 'lit';
import { type ChartChoices, type ChartType, nameKey, type Tree } from '../../core/index.ts';
import { FUNCTION_WORDS } from '../../layouts/index.ts';
import { type CellParts } from '../cells/cell.ts';
import { type Choice, selectField, textField } from '../controls/form.ts';
import { type DraftTransaction, mapping } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { type Session } from '../session/session.ts';

type Keys = Readonly<Record<string, Tree>>;
type Change = (label: string, keys: Readonly<Record<string, string | undefined>>, typing?: string) => void;

const TYPES: readonly (readonly [ChartType, string])[] = [
  ['bar', 'Bars'],
  ['stacked', 'Stacked'],
  ['line', 'Lines'],
];

function textOf(tree: Tree): string {
  return [tree ?? []]
    .flat()
    .filter((each) => typeof each === 'string')
    .join(', ');
}

/** One menu for two keys. What the notebook has is among its choices, whatever that is. */
function pairField(
  label: string,
  [first, second]: readonly [string, string],
  pairs: readonly (readonly [first: string, second: string, label: string])[],
  keys: Keys,
  change: Change,
): TemplateResult {
  const typed = [textOf(keys[first]), textOf(keys[second])];
  const all = [['', '', 'Automatic'], ...pairs];
  const at = all.findIndex((pair) => typed.every((text, i) => nameKey(text) === nameKey(pair[i])));
  const choices = all.map(([, , text], i): Choice => [String(i), text]);
  if (at < 0) choices.push(['-1', typed.filter(Boolean).join(' · ')]);
  return selectField(label, String(at), choices, (value) => {
    const [one, other] = all[Number(value)] ?? [];
    if (value !== '-1')
      change(`the chart's ${label.toLowerCase()}`, { [first]: one || undefined, [second]: other || undefined });
  });
}

function settings(keys: Keys, { axes, figures }: ChartChoices, type: string, change: Change): TemplateResult {
  const named = figures.map(({ field, name }) => {
    const isCount = field === 'RECORDS' && figures.length === 1;
    return [isCount ? '' : field, name, `${FUNCTION_WORDS[name]} of ${isCount ? 'records' : field}`] as const;
  });
  const ways = axes.flatMap((axis, i) => [
    ...axes.filter((_, other) => other !== i).map((other) => [axis, other, `${axis}, in colours by ${other}`] as const),
    [axis, '', axis] as const,
  ]);
  const typing = (key: string) => (value: string) =>
    change(`the chart's ${key}`, { [key]: value || undefined }, `chart ${key}`);
  const directions: Choice[] = [
    ['', 'Automatic'],
    ['false', 'Upright'],
    ['true', 'On their side'],
  ];
  return html`<div class="chart-settings">
    ${pairField('Figure', ['field', 'function'], named, keys, change)}
    ${axes.length > 1 || keys.by || keys.series ? pairField('Axis', ['by', 'series'], ways, keys, change) : nothing}
    ${textField('Chart title', textOf(keys.title), typing('title'), { placeholder: 'Automatic' })}
    ${
      type === 'line'
        ? nothing
        : html`<div class="pair">
            ${selectField('Bars lie', textOf(keys.horizontal).toLowerCase(), directions, typing('horizontal'))}
            ${textField('Largest only', textOf(keys.top), typing('top'), { numeric: true, placeholder: 'All' })}
          </div>`
    }
  </div>`;
}

export function chartCell(session: Session, { path: base, chart, name, index }: DraftTransaction): CellParts {
  const path = [...base, 'chart'];
  const keys: Keys = typeof chart === 'string' ? { type: chart } : mapping(chart);
  const report = chart === undefined ? undefined : session.runner.reports.get(name);
  const view = report?.chart;
  const typed = TYPES.find(([each]) => textOf(keys.type).toLowerCase().startsWith(each))?.[0];
  const type = chart === undefined ? '' : (typed ?? view?.type ?? 'bar');
  const change: Change = (label, changed, typing) => {
    const all = Object.entries({ ...keys, ...changed }).filter(([, value]) => value !== undefined);
    const isShort = all.every(([key]) => key === 'type');
    const edits =
      isShort || typeof chart !== 'object'
        ? [set(path, isShort ? (changed.type ?? type) : Object.fromEntries(all))]
        : Object.entries(changed).map(([key, value]) => set([...path, key], value));
    session.edit(label, edits, { typing });
  };
  const pick = (own: ChartType): void =>
    change("the chart's type", { type: own, ...(own === 'line' && { top: undefined, horizontal: undefined }) });
  const isStale = !session.runner.outcomes[index]?.report && !session.runner.pending.has(index);
  const body = (): TemplateResult => {
    if (view?.drawn) void import('./chart-figure.ts');
    return html`<div class="chart-types" role="group" aria-label="Type of chart">
        ${TYPES.map(([own, label]) => html`<button type="button" class="small" aria-pressed=${own === type} @click=${() => pick(own)}>${label}</button>`)}
        ${chart === undefined ? html`<span class="faint">Choose one, to draw the figures of a summary or a table.</span>` : nothing}
      </div>
      ${chart === undefined ? nothing : settings(keys, view?.choices ?? { axes: [], figures: [] }, type, change)}
      ${view?.drawn && !isStale ? html`<ff-chart .drawn=${view.drawn} .dummy=${report?.dummy}></ff-chart>` : nothing}
      ${view && !view.drawn && !isStale ? html`<p class="explanation">The report has no figure to draw.</p>` : nothing}`;
  };
  return {
    title: 'Chart',
    topic: 'chart',
    summary: view?.drawn?.title ?? '',
    problems: session.runner.diagnosticsAt(path),
    body,
  };
}
