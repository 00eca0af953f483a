import { html, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { table } from '../../team/table.ts';

interface Outcome {
  readonly name: string;
  readonly outcome: 'added' | 'changed' | 'unchanged';
  readonly changes: readonly { readonly what: string; readonly from: string; readonly to: string }[];
}

export interface Outcomes {
  readonly users: readonly Outcome[];
}

/** Such as "2 users added, 1 user unchanged". */
export function tally({ users }: Outcomes): string {
  return (['added', 'changed', 'unchanged'] as const)
    .map((kind) => [users.filter(({ outcome }) => outcome === kind).length, kind] as const)
    .flatMap(([count, kind]) => (count ? `${counted(count, 'user')} ${kind}` : []))
    .join(', ');
}

function changeList({ outcome, changes }: Outcome): unknown {
  const value = (text: string): unknown => text || html`<i>not set</i>`;
  return changes.map(
    ({ what, from, to }) =>
      html`<div>${what}: ${outcome === 'added' ? '' : html`${value(from)} → `}<b>${value(to)}</b></div>`,
  );
}

export function preview(outcomes: Outcomes): TemplateResult {
  return html`<p class="outcome-summary" role="status">
      Nothing has changed yet. The outcome would be: ${tally(outcomes)}.
    </p>
    ${table({
      label: 'Preview',
      rows: outcomes.users,
      name: ({ name }) => name,
      columns: [
        { title: 'User', cell: ({ name }) => name },
        {
          title: 'Outcome',
          cell: ({ outcome }) => html`<span class="tag ${outcome === 'unchanged' ? '' : 'good'}">${outcome}</span>`,
        },
        { title: 'Changes', cell: changeList },
      ],
      empty: 'There are no users.',
    })}`;
}
