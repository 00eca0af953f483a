import { html, nothing, type TemplateResult } from 'lit';
import { FORMAT_NAMES, type OutputFormat } from '../../layouts/index.ts';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { checkbox, type Choice, selectField } from '../controls/form.ts';
import { attempt } from '../controls/local-files.ts';
import { type MenuEntry } from '../controls/menu.ts';
import { type DraftTransaction, isTrue, valueAt } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { whyNot } from '../profiles/allowed.ts';
import { inherited, unlessFixed } from '../profiles/inherited.ts';
import { type Session } from '../session/session.ts';
import { FORMAT_WORDS, formatEntries } from './format-words.ts';
import { copyAsCurl, download } from './outputs.ts';

const DELIMITERS: readonly Choice[] = [
  ['', 'Comma'],
  ['semicolon', 'Semicolon'],
  ['tab', 'Tab'],
  ['pipe', 'Vertical bar'],
];
/** The other ways in which a notebook may spell those. */
const SPELLINGS = new Map(Object.entries({ comma: '', ',': '', ';': 'semicolon', '\t': 'tab', '|': 'pipe' }));

/** The dialog opens as it was left. */
let chosen: { format: OutputFormat; formatted?: boolean } = { format: 'csv' };

function csvChoices(session: Session, transaction: DraftTransaction): TemplateResult {
  const { tree, path } = transaction;
  const usual = (key: string): string => inherited(session, transaction, 'csv', key) ?? '';
  const typed = (key: string): string =>
    [valueAt(tree, ['options', 'csv', key])].find((each) => typeof each === 'string') ?? '';
  const choose = (key: string, value?: string | boolean): void => {
    const other = typed(key === 'bom' ? 'delimiter' : 'bom');
    const at = [...path, 'options', 'csv', ...(value === undefined && !other ? [] : [key])];
    session.edit('the CSV options', [set(at, value)]);
  };
  const spelled = (sign: string): string => SPELLINGS.get(sign) ?? sign;
  const delimiter = spelled(typed('delimiter') || usual('delimiter'));
  return html`${selectField('Delimiter', delimiter, DELIMITERS, (value) => choose('delimiter', value === spelled(usual('delimiter')) ? undefined : value || 'comma'))}
  ${checkbox('Start with a byte-order mark, by which Excel knows UTF-8', isTrue(typed('bom') || usual('bom')), (on) => choose('bom', on === isTrue(usual('bom')) ? undefined : on))}`;
}

function workChoices(session: Session, transaction: DraftTransaction): TemplateResult {
  const keys = ['options', 'workHeader'];
  const [typed, usual] = [
    valueAt(transaction.tree, keys),
    isTrue(inherited(session, transaction, 'workHeader') ?? 'true'),
  ];
  const choose = (on: boolean): void =>
    session.edit('the header records', [set([...transaction.path, ...keys], on === usual ? undefined : on)]);
  return checkbox('Start with header records', typeof typed === 'string' && typed ? isTrue(typed) : usual, choose);
}

/** Any format with its choices, to download or to copy as a command. */
export function openOutputChoices(session: Session, { name }: DraftTransaction, first: 'download' | 'curl'): void {
  const body = ({ close, redraw }: Dialog): TemplateResult | undefined => {
    const transaction = session.draft.transactions.find((each) => each.name === name);
    if (!transaction) return undefined;
    const allowed = FORMAT_NAMES.filter((each) => !whyNot(session, transaction, each));
    const withheld = whyNot(session, transaction, ...FORMAT_NAMES);
    if (!allowed.length) return html`<p>${withheld}</p>`;
    const [format, { formatted = false }] = [allowed.includes(chosen.format) ? chosen.format : allowed[0], chosen];
    const { about, paged } = FORMAT_WORDS[format];
    const change = (part: Partial<typeof chosen>): void => ((chosen = { ...chosen, ...part }), redraw());
    const formats = allowed.map((each): Choice => [each, FORMAT_WORDS[each].label]);
    const button = (kind: typeof first, label: string, act: typeof download): TemplateResult =>
      html`<button
        type="button"
        class=${kind === first ? 'primary' : ''}
        @click=${() => (close(), act(session, transaction, format, formatted && !paged))}
      >
        ${label}
      </button>`;
    return html`<div class="output-choices">
        ${selectField('Format', format, formats, (value) => change({ format: value as OutputFormat }))}
        <p>${about}</p>
        ${withheld ? html`<p class="not-allowed">${withheld}</p>` : nothing}
        ${format === 'csv' ? unlessFixed(session, transaction, 'csv', csvChoices(session, transaction)) : nothing}
        ${format === 'work' ? unlessFixed(session, transaction, 'workHeader', workChoices(session, transaction)) : nothing}
        ${paged ? nothing : checkbox('Give each value as the report prints it', formatted, (on) => change({ formatted: on }))}
      </div>
      <div class="buttons">
        ${button('curl', 'Copy as curl', copyAsCurl)}${button('download', 'Download', download)}
      </div>`;
  };
  openDialog({ title: 'Output', session, body });
}

export function editTextCopy(session: Session, transaction: DraftTransaction): Promise<void> {
  return attempt('open the copy', async () => (await import('./text-copy.ts')).openTextCopy(session, transaction));
}

export function downloadEntries(session: Session, transaction: DraftTransaction): MenuEntry[] {
  const disabled = session.testing.has(transaction);
  const withheld = whyNot(session, transaction, ...FORMAT_NAMES);
  return [
    ...formatEntries(
      (format) => ({ disabled, act: () => download(session, transaction, format) }),
      (format) => !whyNot(session, transaction, format),
    ),
    '',
    { label: 'With options…', disabled, act: () => openOutputChoices(session, transaction, 'download') },
    ...(whyNot(session, transaction, 'text')
      ? []
      : [{ label: 'Edit a copy of the text…', disabled, act: () => editTextCopy(session, transaction) }]),
    ...(withheld ? [withheld] : []),
  ];
}
