import { html } from 'lit';
import { grouped } from '../../../core/index.ts';
import { api, path } from '../../team/api.ts';
import { confirmDialog } from '../../team/form-dialog.ts';
import { addressOf, type Place } from '../../team/place.ts';
import { factList } from '../../team/parts.ts';
import { exactTime, type Found, type Log, type LogEntry, logTab } from '../logs/log-view.ts';

export interface ErrorEntry extends LogEntry {
  readonly source: string;
  readonly user: string | null;
  readonly library: string | null;
  readonly notebook: string | null;
  readonly code: string;
  readonly message: string;
  readonly route: string | null;
  readonly status: number | null;
  readonly requestId: string | null;
  readonly detail: string;
}

const SOURCES: Readonly<Record<string, string>> = {
  run: 'A run',
  command: 'A command',
  hook: 'A hook',
  server: 'The server',
};

function where({ library, notebook, source }: ErrorEntry): unknown {
  if (!library || !notebook) return SOURCES[source];
  return html`<a href=${addressOf('library', library, notebook)}>${library}/${notebook}</a>`;
}

async function deleteFound({ filter, total, reload }: Found): Promise<void> {
  const which = Object.keys(filter).length ? 'that the filters find' : 'of the log';
  const text = `This deletes all entries ${which}, now ${grouped(total)}. It cannot be undone.`;
  if (await confirmDialog('Delete entries', text, 'Delete', () => api.delete('errors', undefined, { query: filter })))
    reload();
}

async function deleteOne({ id }: ErrorEntry, { reload }: Found): Promise<void> {
  if (await confirmDialog(`Delete entry ${id}`, 'It cannot be undone.', 'Delete', () => api.delete(path`errors/${id}`)))
    reload();
}

const ERRORS: Log<ErrorEntry> = {
  name: 'errors',
  title: 'Error log',
  explanation: "Runs that failed, hooks that failed, and the server's own faults, the newest first.",
  filters: [
    { key: 'user', label: 'User' },
    { key: 'library', label: 'Library' },
    { key: 'notebook', label: 'Notebook', example: 'month*' },
    { key: 'code', label: 'Code' },
    { key: 'source', label: 'Source', choices: [['', 'Any'], ...Object.entries(SOURCES)] },
  ],
  columns: [
    { title: 'User', cell: ({ user }) => user },
    { title: 'Where', cell: where },
    { title: 'Code', cell: ({ code }) => html`<span class="tag error">${code}</span>` },
    { title: 'Message', cell: ({ message }) => html`<span class="log-text">${message}</span>` },
  ],
  details: ({ at, user, source, library, notebook, route, status, requestId, detail }) =>
    html`${factList({ Time: exactTime(at), User: user, Source: SOURCES[source], Library: library, Notebook: notebook, Route: route, Status: status, 'Request ID': requestId })}
      <pre class="log-detail">${detail}</pre>`,
  actions: (found) => [{ label: 'Delete these entries…', act: () => deleteFound(found) }],
  entryActions: (entry, found) => [{ label: 'Delete…', act: () => deleteOne(entry, found) }],
};

export function tab({ query }: Place): unknown {
  return logTab(ERRORS, query);
}
