// What the cell of a shared file has in place of the ways to read and replace data, which are the administrator's.
import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { attempt, fileNameFor } from '../controls/local-files.ts';
import { menuButton } from '../controls/menu.ts';
import { inputValues } from '../session/chain.ts';
import type { Session } from '../session/session.ts';
import { loadData } from '../store/data.ts';
import { FIELDS_ONLY } from './fields-only.ts';

const FORMATS = { pdf: 'PDF', html: 'HTML', xlsx: 'Excel', csv: 'CSV' };

async function runOnServer(session: Session, format: string): Promise<void> {
  const { transaction, content, draft } = session;
  if (!transaction) throw new Error('The notebook has no transaction.');
  const { download, request } = await import('../team/api.ts');
  const form = new FormData();
  form.set('notebook', new Blob([content.text]));
  for (const { name, keys } of draft.files) {
    const blob = keys.path && Object.hasOwn(content.data, keys.path) && (await loadData(content.data[keys.path]));
    if (blob) form.set(`file.${name}`, blob, keys.path);
  }
  const inputs = Object.entries(inputValues(session, transaction)).map(([key, value]) => [`input.${key}`, value]);
  const query = { format, transaction: transaction.name, ...(Object.fromEntries(inputs) as object) };
  await download(request('POST', 'render', form, { query }), `${fileNameFor(session.title)}.${format}`);
}

async function signIn(session: Session): Promise<void> {
  if (await (await import('../team/me.ts')).signInAgain()) await session.runner.refresh(true);
}

export function sharedProblemAction(session: Session, code: string): unknown {
  if (code === 'signed-out')
    return html`<button type="button" class="small" @click=${() => signIn(session)}>Sign in…</button>`;
  if (code !== FIELDS_ONLY) return nothing;
  const entries = Object.entries(FORMATS).map(([format, label]) => ({
    label,
    act: () => attempt('run it on the server', () => runOnServer(session, format)),
  }));
  return menuButton('Run on the server', () => entries, html`Run on the server`, 'small');
}

export function sharedBar(session: Session, name: string): TemplateResult {
  return html`<div class="reading">
    <span>${session.runner.files.get(name)?.description?.description}</span>
    <button type="button" class="small" @click=${() => session.runner.refresh(true)}>
      ${icon('refresh-cw')}Read it again
    </button>
  </div>`;
}
