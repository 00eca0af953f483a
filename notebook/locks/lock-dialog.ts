import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../core/index.ts';
import { checkbox, type Choice, selectField } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { toast } from '../controls/toast.ts';
import { api } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { fetchLocks, lockedLines, type Locks, locksAddress, type TransactionLock } from './stored-locks.ts';

type Editable = { -readonly [K in keyof TransactionLock]: TransactionLock[K] };

function lockFields(lock: Editable): TemplateResult {
  const lines = lock.selection ?? [];
  const choices: Choice[] = [
    ['0', 'None'],
    ...lines.map((_, i): Choice => [String(i + 1), i ? `The first ${counted(i + 1, 'line')}` : 'The first line']),
    ['all', 'The whole selection: nothing can be added'],
  ];
  const count = lockedLines(lock).length;
  const line = (text: string, i: number): TemplateResult =>
    html`<li class=${i < count ? 'locked-line' : ''}>${i < count ? icon('lock') : nothing}<code>${text}</code></li>`;
  const choose = (value: string): unknown => (lock.lines = value === 'all' ? value : Number(value));
  const details = (): TemplateResult =>
    html`${selectField('Locked selection lines', String(lock.lines), choices, choose)}
    ${
      lines.length
        ? html`<ol class="selection-lines">
            ${lines.map(line)}
          </ol>`
        : nothing
    }
    ${checkbox('Lock its exits', lock.exits, (checked) => (lock.exits = checked))}`;
  return html`<fieldset class="lock">
    <legend>${checkbox(`Lock ${lock.name}`, lock.locked, (checked) => (lock.locked = checked))}</legend>
    ${lock.locked ? details() : nothing}
  </fieldset>`;
}

/** Resolves with whether the locks were changed. */
export async function lockDialog(library: string, name: string): Promise<boolean> {
  const before = await fetchLocks(library, name);
  const locks: Editable[] = before.transactions.map((lock) => ({
    ...lock,
    lines: lock.locked ? lock.lines : (lock.selection?.length ?? 0),
  }));
  let { executeOnly } = before;
  const act = async (): Promise<void> => {
    const after = await api.patch<Locks>(locksAddress(library, name), {
      version: before.version,
      executeOnly: executeOnly === before.executeOnly ? undefined : executeOnly,
      transactions: locks.map(({ name, locked, lines, exits }) => ({ name, locked, lines, exits })),
    });
    const isForced = after.executeOnly && !executeOnly;
    toast(
      isForced ? `${name} has records in its text, so it is now execute-only too.` : `Changed the locks of ${name}.`,
    );
  };
  return formDialog({
    title: `Locks of ${name}`,
    submit: 'Apply',
    act,
    body: () =>
      html`${checkbox('Execute-only: others can run it, but not open it', executeOnly, (on) => (executeOnly = on))}
        ${locks.map(lockFields)}
        <p class="explanation">
          These are the lines of version ${before.version}, the last saved. Once anything is locked, others can run only
          the locked transactions. They can narrow them and change how they print, but cannot copy the notebook or take
          its data.
        </p>`,
  });
}
