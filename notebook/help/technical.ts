import { html } from 'lit';
import { counted, grouped } from '../../core/index.ts';
import manifest from '../../package.json' with { type: 'json' };
import { doneButton, openDialog } from '../controls/dialog.ts';
import { type Session } from '../session/session.ts';
import { database } from '../store/database.ts';

function megabytes(bytes = 0): string {
  return `${grouped(Math.ceil(bytes / 1e6))} MB`;
}

/** TECH: what someone would ask who helps with a problem. */
export async function showTechnical({ draft, runner, transaction }: Session): Promise<void> {
  const storage = navigator.storage as StorageManager | undefined;
  const [estimate, kept] = await Promise.all([storage?.estimate(), storage?.persisted()]);
  const records = [...runner.files.values()].reduce((sum, { description }) => sum + (description?.count ?? 0), 0);
  const facts = [
    ['Fanfold', manifest.version],
    ['Notebook format', draft.keys.fanfold ?? 'not stated'],
    ['Browser store', `version ${database.verno}`],
    ['Storage', estimate ? `${megabytes(estimate.usage)} used of ${megabytes(estimate.quota)}` : 'unknown'],
    [
      'When space is short',
      kept ? 'The browser keeps this data' : 'The browser may remove this data; export what matters',
    ],
    [
      'Offline',
      (navigator.serviceWorker as ServiceWorkerContainer | undefined)?.controller
        ? 'Ready'
        : 'Not ready; it needs HTTPS or localhost',
    ],
    [
      'This notebook',
      `${counted(draft.files.length, 'file')}, ${counted(records, 'record')}, ${counted(draft.transactions.length, 'transaction')}`,
    ],
    ['Current transaction', transaction?.name ?? 'none'],
    ['Browser', navigator.userAgent],
  ];
  openDialog({
    title: 'Technical information',
    body: (dialog) =>
      html`<dl>
          ${facts.map(
            ([label, value]) =>
              html`<dt>${label}</dt>
                <dd>${value}</dd>`,
          )}
        </dl>
        ${doneButton(dialog)}`,
  });
}
