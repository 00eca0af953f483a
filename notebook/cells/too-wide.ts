// The ways out of a report that is wider than its line.
import { html, nothing } from 'lit';
import { type Diagnostic, listed } from '../../core/index.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction, mapping } from '../document/draft.ts';
import { type Edit, set } from '../document/edits.ts';
import { allFields, numberAll, sequenceOf } from '../document/worksheet.ts';
import { type Session } from '../session/session.ts';

/** Takes the last column out until the report fits. Only the engine knows the widths, so it runs after each. */
async function removeExcess(session: Session, { index }: DraftTransaction): Promise<void> {
  const now = (): DraftTransaction => session.draft.transactions[index];
  const edit = (edits: readonly Edit[]): void =>
    session.edit('removing the excess fields', edits, { typing: 'excess' });
  const isTooWide = (): boolean => session.runner.diagnosticsAt(now().path).some(({ code }) => code === 'too-wide');
  if (!now().rows.some(({ keys }) => keys.seq)) {
    edit(allFields(now(), session.fields(now())));
    edit(numberAll(now()));
  }
  const gone: string[] = [];
  let { content } = session;
  while (session.isStill(content) && isTooWide()) {
    const columns = now().rows.filter((row) => sequenceOf(row)?.ownLine === false);
    const last = Math.max(...columns.map((row) => sequenceOf(row)?.number ?? 0));
    const excess = columns.filter((row) => sequenceOf(row)?.number === last);
    if (excess.length === columns.length) break;
    edit(excess.flatMap(({ path }) => ['seq', 'functions'].map((key) => set([...path, key], undefined))));
    gone.unshift(...excess.map(({ field }) => field));
    ({ content } = session);
    await session.runner.settled();
  }
  toast(gone.length ? `No longer printed: ${listed(gone, 'and')}.` : 'There is no column left to remove.');
}

export function tooWideChoices(
  session: Session,
  transaction: DraftTransaction,
  { code, fix = '' }: Diagnostic,
): unknown {
  if (code !== 'too-wide') return nothing;
  const { path, options, type, keys, layout } = transaction;
  const choice = (label: string, act: () => unknown): unknown =>
    html`<button type="button" class="small" @click=${act}>${label}</button>`;
  const option = (label: string, key: string, value?: string): unknown =>
    choice(label, () => session.edit('the width of the report', [set([...path, 'options', key], value)]));
  const hasColumns = type === 'list' && mapping(layout).list === undefined;
  const isDetail = hasColumns && keys.level !== 'summary';
  const choices = [
    /^\d+$/.test(fix)
      ? option(`Enlarge the line size to ${fix}`, 'lineSize', fix)
      : options.lineSize
        ? option('Let the line be as long as needed', 'lineSize')
        : option('Enlarge the sheet', 'tooWide', 'enlarge'),
    hasColumns && option('Continue the columns', 'tooWide', 'continue'),
    isDetail &&
      choice('Make a vertical list', () => session.edit('the type of report', [set([...path, 'type'], 'vertical')])),
    hasColumns && !options.truncateHeadings && option('Truncate the headings', 'truncateHeadings', 'true'),
    isDetail && choice('Remove the excess fields', () => removeExcess(session, transaction)),
  ];
  return html`<div class="ways-out" role="group" aria-label="Ways to make the report fit">
    ${choices.filter(Boolean)}
  </div>`;
}
