import { html, type TemplateResult } from 'lit';
import { doneButton, openDialog } from '../../controls/dialog.ts';
import { checkbox } from '../../controls/form.ts';
import { attempt, pickFiles } from '../../controls/local-files.ts';
import { toast } from '../../controls/toast.ts';
import '../../styles/backup.css';
import { api, download, request } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { isTeam } from '../../team/me.ts';
import { screenHead } from '../../team/parts.ts';
import { type Choice, choiceFields } from './choice.ts';
import { loadFrom } from './load-dialog.ts';

function fetchBackup(query: Choice, name: string): Promise<void> {
  return download(
    request('GET', 'backup', undefined, { query }),
    `${name}-${new Date().toISOString().slice(0, 10)}.fanfold-backup`,
  );
}

function backUp(): Promise<void> {
  toast('Making the backup…');
  return attempt('make the backup', async () => {
    await fetchBackup({}, 'everything');
    toast('Made the backup.');
  });
}

function unload(): Promise<boolean> {
  const choice: Choice = {};
  const act = (): Promise<void> => {
    if (!Object.values(choice).some(Boolean)) throw new Error('Name at least one thing to unload.');
    return fetchBackup(choice, 'objects');
  };
  return formDialog({
    title: 'Unload objects',
    submit: 'Download',
    size: 'wide',
    body: () => html`<div class="form single">${choiceFields(choice)}</div>`,
    act,
  });
}

async function restoreFrom(file: File): Promise<void> {
  let replace = false;
  const isDone = await formDialog({
    title: `Restore ${file.name}`,
    submit: 'Restore',
    danger: true,
    body: () =>
      html`<div class="form single">
        <p>
          All users, libraries, files and logs become what they were at the backup.
          ${isTeam() ? 'Everybody is signed out, and passwords and tokens are those of that time.' : ''}
        </p>
        ${checkbox('Delete what the server has now', replace, (checked) => (replace = checked))}
      </div>`,
    act() {
      if (!replace) throw new Error('Tick the box to go ahead. Download a backup first if you may want to come back.');
      return api.post('backup/restore', file, { query: { replace } });
    },
  });
  if (!isDone) return;
  // Whatever this page knows of the server is out of date.
  openDialog({
    title: 'Restored',
    body: (dialog) =>
      html`<p>
          The server is as it was at the backup.${isTeam() ? ' Sign in again, with your password of that time.' : ''}
        </p>
        ${doneButton(dialog)}`,
    closed: () => location.reload(),
  });
}

function withFile(use: (file: File) => unknown): () => Promise<void> {
  return async () => void (await pickFiles(false)).map(use);
}

export function tab(): TemplateResult {
  return html`${screenHead('Backup', "A backup holds every user's data and the hashes of their passwords. Keep it as safe as the server.")}
    <section class="card backup">
      <h2>Everything</h2>
      <p>
        One file with the whole store at one moment. Users go on working meanwhile. It restores into SQLite and
        PostgreSQL alike.
      </p>
      <button type="button" class="primary" @click=${backUp}>Download a backup</button>
      <button type="button" @click=${withFile(restoreFrom)}>Restore a backup…</button>
    </section>
    <section class="card backup">
      <h2>Chosen objects</h2>
      <p>Move libraries, shared files or users to another server, or fetch one notebook back from a backup.</p>
      <button type="button" @click=${unload}>Unload…</button>
      <button type="button" @click=${withFile(loadFrom)}>Load…</button>
    </section>`;
}
