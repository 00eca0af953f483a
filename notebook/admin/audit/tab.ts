import { html } from 'lit';
import { grouped } from '../../../core/index.ts';
import { textField } from '../../controls/form.ts';
import { toast } from '../../controls/toast.ts';
import { api } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { type Place } from '../../team/place.ts';
import { factList } from '../../team/parts.ts';
import { exactTime, type Log, type LogEntry, logTab, onThisClock } from '../logs/log-view.ts';

interface AuditEntry extends LogEntry {
  readonly user: string | null;
  readonly via: string;
  readonly address: string | null;
  readonly action: string;
  readonly subject: string;
  readonly detail: object | null;
}

function summary(detail: object | null): string {
  return Object.entries(detail ?? {})
    .map(([key, value]) => `${key}: ${typeof value === 'string' ? value : JSON.stringify(value)}`)
    .join(', ');
}

function purgeDialog(): Promise<boolean> {
  let day = '';
  return formDialog({
    title: 'Purge the audit trail',
    submit: 'Purge',
    danger: true,
    body: () =>
      html`<p>This cannot be undone, so export what you need first. The purge itself stays in the trail.</p>
        <div class="form">${textField('Delete all before', day, (typed) => (day = typed), { type: 'date' })}</div>`,
    async act() {
      if (!day) throw new Error('Choose a day.');
      const query = { olderThan: onThisClock(day, '00:00') };
      const { deleted } = await api.delete<{ deleted: number }>('audit', undefined, { query });
      toast(`Entries deleted: ${grouped(deleted)}.`);
    },
  });
}

const TRAIL: Log<AuditEntry> = {
  name: 'audit',
  title: 'Audit trail',
  explanation: 'Who ran or changed what, the newest first.',
  filters: [
    { key: 'user', label: 'User' },
    { key: 'action', label: 'Action', example: 'notebook.*' },
    { key: 'subject', label: 'Subject', example: 'sales/*' },
    {
      key: 'via',
      label: 'Via',
      choices: [
        ['', 'Any way'],
        ['login', 'A login'],
        ['token', 'A token'],
        ['command', 'A command'],
        ['local', 'No login'],
      ],
    },
  ],
  columns: [
    {
      title: 'User',
      cell: ({ user, via }) => html`${user} ${via === 'login' ? '' : html`<span class="tag">${via}</span>`}`,
    },
    { title: 'Action', cell: ({ action }) => html`<code>${action}</code>` },
    { title: 'Subject', cell: ({ subject }) => html`<span class="log-text">${subject}</span>` },
    { title: 'Detail', cell: ({ detail }) => html`<span class="log-text faint">${summary(detail)}</span>` },
  ],
  details: ({ at, user, via, address, action, subject, detail }) =>
    html`${factList({ Time: exactTime(at), User: user, Via: via, Address: address, Action: action, Subject: subject })}
    ${detail && html`<pre class="log-detail">${JSON.stringify(detail, null, 2)}</pre>`}`,
  actions: ({ reload }) => [{ label: 'Purge old entries…', act: () => purgeDialog().then(reload) }],
};

export function tab({ query }: Place): unknown {
  return logTab(TRAIL, query);
}
