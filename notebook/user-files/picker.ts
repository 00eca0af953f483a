import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../core/index.ts';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { textInput } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { freeName } from '../document/additions.ts';
import { type DraftFile } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import type { Listing } from '../engine/user-file-tasks.ts';
import { listFile } from '../session/intake.ts';
import type { Session } from '../session/session.ts';
import { diagnosticList, Loaded } from '../team/loaded.ts';
import { isUsable } from './actions.ts';
import { createDialog } from './create-dialog.ts';
import { AT_HOME, type PlacedFile, ownName } from './shapes.ts';
import { listing } from './tasks.ts';

/** A list longer than this gets a search box. */
const FEW = 8;

function pick(title: string, take: (name: string) => unknown): void {
  let sought = '';
  const all = new Loaded({ requestUpdate: () => dialog.redraw() }, listing);
  const create = (): Promise<void> =>
    attempt('make a user file', async () => {
      dialog.close();
      const made = await createDialog();
      if (made) await take(made.name);
    });
  const row = ({ name, description, count, home }: PlacedFile): TemplateResult =>
    html`<li>
      <button type="button" @click=${() => (dialog.close(), take(name))}>
        <b>${name}</b
        ><span>${[description, `${counted(count, 'record')} ${AT_HOME[home]}`].filter(Boolean).join(' · ')}</span>
      </button>
    </li>`;
  const list = ({ files, trouble = [] }: Listing): TemplateResult => {
    const usable = files.filter(isUsable);
    const found = usable.filter(({ name, description = '' }) =>
      `${name} ${description}`.toLowerCase().includes(sought.trim().toLowerCase()),
    );
    const search = (text: string): void => ((sought = text), dialog.redraw());
    return html`${diagnosticList(trouble)}
    ${usable.length > FEW ? textInput('Find a file', sought, search, { type: 'search', placeholder: 'Find a file' }) : nothing}
    ${
      found.length
        ? html`<ul class="shared-choices">
            ${found.map(row)}
          </ul>`
        : html`<p role="status">${usable.length ? 'No file matches.' : 'You have no user file yet.'}</p>`
    }`;
  };
  const dialog: Dialog = openDialog({
    title,
    body: () =>
      html`${all.show(list)}
        <div class="buttons"><button type="button" @click=${create}>${icon('plus')}New user file…</button></div>`,
  });
}

/** It gets a transaction only if the notebook has none, as a dropped file does. */
export async function addNamed(session: Session, userFile: string, log = false): Promise<string> {
  const { files, transactions } = session.draft;
  const name = freeName(
    ownName(userFile) + (log ? '-LOG' : ''),
    [...files, ...transactions].map((each) => each.name),
  );
  session.edit(`adding ${name}`, [set(['files', name], { userFile, log: log || undefined })]);
  if (!transactions.length || log) await listFile(session, name);
  return name;
}

export function addUserFile(session: Session): void {
  pick('Add a user file', (name) => addNamed(session, name));
}

export function chooseAnother(session: Session, { name, path }: DraftFile): void {
  pick(`Choose the user file of ${name}`, (userFile) =>
    session.edit(`the user file of ${name}`, [set([...path, 'userFile'], userFile)]),
  );
}
