import { html, nothing } from 'lit';
import { counted } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import { toast } from '../controls/toast.ts';
import { type PlacedChange } from '../session/changes.ts';
import { type Session } from '../session/session.ts';

export function changesText(applied: readonly PlacedChange[]): string {
  const records = new Set(applied.map(({ record }) => record)).size;
  return `${counted(applied.length, 'value')} changed in ${counted(records, 'record')}`;
}

/** Says above a report that it was edited, and that some changes no longer fit it. */
export function changesNotice({ changes }: Session, transaction: string, review: () => unknown): unknown {
  const all = changes.placed(transaction);
  const [applied, aside] = [all.filter(({ problem }) => !problem), all.filter(({ problem }) => problem)];
  const line = (some: readonly PlacedChange[], look: string, symbol: string, text: string): unknown => {
    const discard = (): void => {
      changes.remove(transaction, some);
      toast(`Discarded ${counted(some.length, 'change')}.`, { label: 'Undo', act: () => changes.undo(transaction) });
    };
    return some.length
      ? html`<li class=${look}>
          ${icon(symbol)}<span>${text}</span>
          <button type="button" class="small" @click=${review}>Review…</button>
          <button type="button" class="small" @click=${discard}>Discard</button>
        </li>`
      : nothing;
  };
  const [fits, is] = aside.length === 1 ? ['fits', 'is'] : ['fit', 'are'];
  return all.length
    ? html`<ul class="problems changes-notice" aria-label="Data changes">
        ${line(applied, 'edited', 'info', `Edited for this output only: ${changesText(applied)}.`)}
        ${line(aside, 'warning', 'triangle-alert', `${counted(aside.length, 'change')} no longer ${fits} the records, and ${is} not applied.`)}
      </ul>`
    : nothing;
}
