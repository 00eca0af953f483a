// Keeping and saving an open notebook of a library.
import { html } from 'lit';
import { counted, isError, listed } from '../../core/index.ts';
import { openDialog } from '../controls/dialog.ts';
import { textField } from '../controls/form.ts';
import { toast } from '../controls/toast.ts';
import { baseName } from '../document/additions.ts';
import { type Session } from '../session/session.ts';
import { formDialog } from '../team/form-dialog.ts';
import { diagnosticList } from '../team/loaded.ts';
import { hasStatus } from '../team/refusal.ts';
import { userFilesNotice } from '../user-files/stranded.ts';
import { showConflict } from './conflict-dialog.ts';
import { dataChoice } from './data-choice.ts';
import { type LibraryLink } from './link.ts';
import { type Saved } from './shapes.ts';

function announce({ version, diagnostics }: Saved): void {
  // Whoever leaves data out has just been told what that means.
  const warnings = diagnostics.filter(({ code }) => code !== 'no-data');
  if (!warnings.length) return toast(`Saved version ${version}.`);
  const act = (): unknown => openDialog({ title: 'Warnings', body: () => html`${diagnosticList(warnings)}` });
  toast(`Saved version ${version}, with ${counted(warnings.length, 'warning')}.`, { label: 'Show', act });
}

export async function keepDraft(session: Session, link: LibraryLink, withheld = link.withheld): Promise<void> {
  const again = (): Promise<void> => keepDraft(session, link, withheld);
  if (link.isSending) return;
  if (!link.isChanged && !link.trouble) return toast('The library has all of this already.');
  try {
    const kept = await link.send({ as: 'draft', withheld });
    if (!kept) return showConflict(session, link, again);
    const errors = kept.diagnostics.filter(isError).length;
    const left = withheld.size
      ? ` The data of ${listed([...withheld].map(baseName), 'and')} stays in this browser.`
      : '';
    const runs = kept.version ? ` Runs still use version ${kept.version}.` : ' It can be run once it is saved.';
    toast(`Kept the draft${errors ? `, with ${counted(errors, 'error')}` : ''}.${runs}${left}`);
  } catch (thrown) {
    link.trouble = { is: 'failed', reason: (thrown as Error).message, retry: again };
    session.notify();
  }
}

export async function saveVersion(
  session: Session,
  link: LibraryLink,
  comment = '',
  withheld = link.withheld,
): Promise<void> {
  const again = (): Promise<void> => saveVersion(session, link, comment, withheld);
  if (link.trouble?.is === 'stale') return showConflict(session, link, again);
  let [saved, hasErrors]: [Saved | undefined, boolean] = [undefined, false];
  const notice = await userFilesNotice(session.content.text);
  const isDone = await formDialog({
    title: 'Save a version',
    submit: 'Save',
    body: ({ close, redraw }) => {
      const instead = html`<p class="whole">
        A version must be free of errors.
        <button type="button" class="small" @click=${() => (close(), keepDraft(session, link, withheld))}>
          Keep it as a draft
        </button>
      </p>`;
      const hint = 'The server checks the notebook. From then on, everyone who runs it gets this version.';
      return html`<div class="form single">
        ${textField('What changed (optional)', comment, (text) => (comment = text), { hint })}
        ${dataChoice(session.content, withheld)}${notice(redraw)}${hasErrors ? instead : ''}
      </div>`;
    },
    act: async () => {
      saved = await link.send({ as: 'version', comment, withheld }).catch((thrown: unknown) => {
        hasErrors = hasStatus(thrown, 422);
        throw thrown;
      });
    },
  });
  if (saved) announce(saved);
  else if (isDone && link.trouble) showConflict(session, link, again);
  else if (isDone) toast('Someone else had changed the notebook. This is what the library has now.');
}
