// What the cell of a user file has in place of the ways to read and replace data.
import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { type MenuEntry } from '../controls/menu.ts';
import { type DraftFile, isTrue } from '../document/draft.ts';
import type { Session } from '../session/session.ts';
import { sharedProblemAction } from '../shared-files/file-parts.ts';
import { fileChanged } from './changes.ts';
import { createDialog } from './create-dialog.ts';
import { addNamed, chooseAnother } from './picker.ts';
import { AT_HOME } from './shapes.ts';
import { pageOf } from './words.ts';

export function userFileOrigin(session: Session, { name, keys }: DraftFile): string {
  const home = session.runner.files.get(name)?.home;
  return `${isTrue(keys.log) ? 'log of the user file' : 'user file'} ${keys.userFile}${home ? `, ${AT_HOME[home]}` : ''}`;
}

export function userFileBar(session: Session, { name, keys }: DraftFile): TemplateResult {
  const { description, home } = session.runner.files.get(name) ?? {};
  const again = html`<button type="button" class="small" @click=${() => fileChanged(keys)}>
    ${icon('refresh-cw')}Read it again
  </button>`;
  return html`<div class="reading">
    <span>${description?.description}</span>
    <div>
      ${description ? html`<a href=${pageOf({ name: keys.userFile ?? '' })}>Info, undo and more</a>` : nothing}
      ${home === 'browser' ? nothing : again}
    </div>
  </div>`;
}

export function userFileProblemAction(session: Session, file: DraftFile, code: string): unknown {
  if (code === 'signed-out') return sharedProblemAction(session, code);
  if (!/^(unknown|deleted|expired)-/.test(code) || code === 'unknown-field') return nothing;
  return html`${code.startsWith('unknown') ? nothing : html`<a href=${pageOf({ name: file.keys.userFile ?? '' })}>Open it</a>`}
    <button type="button" class="small" @click=${() => chooseAnother(session, file)}>Choose another…</button>`;
}

export function userFileEntries(session: Session, file: DraftFile): MenuEntry[] {
  const { userFile = '', log } = file.keys;
  return [
    { label: 'Choose another user file…', act: () => chooseAnother(session, file) },
    ...(isTrue(log) ? [] : [{ label: 'Report on its log', act: () => addNamed(session, userFile, true) }]),
  ];
}

export function layoutEntry(session: Session, { name }: DraftFile): MenuEntry {
  const fields = session.runner.files.get(name)?.description?.fields ?? [];
  const create = async (): Promise<void> => {
    const made = await createDialog({ like: { name, fields } });
    if (made) await addNamed(session, made.name);
  };
  return { label: 'New user file with its layout…', disabled: !fields.length, act: () => attempt('make it', create) };
}
