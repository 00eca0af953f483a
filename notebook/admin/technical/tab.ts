import { html, type TemplateResult } from 'lit';
import { grouped } from '../../../core/index.ts';
import { icon, iconButton } from '../../controls/icons.ts';
import { View } from '../../controls/view.ts';
import { api } from '../../team/api.ts';
import { Loaded } from '../../team/loaded.ts';
import { byteSize, copyText, factList, screenHead } from '../../team/parts.ts';
import { addressOf } from '../../team/place.ts';
import { table } from '../../team/table.ts';
import type { ErrorEntry } from '../errors/tab.ts';
import { exactTime } from '../logs/log-view.ts';

interface Setting {
  readonly name: string;
  readonly value?: string;
  readonly by?: string;
}

interface Technical {
  readonly version: string;
  readonly machine: Record<'name' | 'system' | 'node' | 'timeZone', string> & Record<'cores' | 'memory', number>;
  readonly store: Record<'engine' | 'version' | 'place', string> & Record<'format' | 'bytes', number>;
  readonly server: { startedAt: string; hooks: string[] } & Record<'memory' | 'running' | 'waiting', number>;
  readonly counts: Readonly<Record<string, number>>;
  readonly connections: readonly string[];
  readonly lastError?: ErrorEntry;
  readonly settings: readonly Setting[];
}

function card(title: string, facts: Readonly<Record<string, unknown>>): TemplateResult {
  return html`<section class="card">
    <h2>${title}</h2>
    ${factList(facts)}
  </section>`;
}

function inWords(key: string): string {
  return key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function facts({
  version,
  machine,
  store,
  server,
  counts,
  connections,
  lastError,
  settings,
}: Technical): TemplateResult {
  const settingList = table<Setting>({
    label: 'Settings',
    rows: settings,
    name: ({ name }) => name,
    empty: '',
    columns: [
      { title: 'Setting', cell: ({ name }) => html`<code>${name}</code>` },
      { title: 'Value', cell: ({ value }) => html`<span class="log-text">${value}</span>` },
      { title: 'Given by', cell: ({ by, value }) => (by ? html`<code>${by}</code>` : value && 'Default') },
    ],
  });
  return html`<div class="fact-cards">
      ${card('This server', {
        Fanfold: version,
        Started: exactTime(server.startedAt),
        Memory: byteSize(server.memory),
        Runs: `${server.running} running, ${server.waiting} waiting`,
        Hooks: server.hooks.join(', ') || 'None',
        Connections: connections.join(', ') || 'None',
        'Last error': lastError
          ? html`<a href=${addressOf('admin', 'errors')}>${lastError.code}</a>, ${exactTime(lastError.at)}`
          : 'None',
      })}
      ${card('Its machine', {
        Name: machine.name,
        System: machine.system,
        'Node.js': machine.node,
        Cores: machine.cores,
        Memory: byteSize(machine.memory),
        'Time zone': machine.timeZone,
      })}
      ${card('The store', {
        Database: `${store.engine === 'sqlite' ? 'SQLite' : 'PostgreSQL'} ${store.version}`,
        Place: store.place,
        Format: store.format,
        Size: byteSize(store.bytes),
      })}
      ${card('What it holds', Object.fromEntries(Object.entries(counts).map(([key, count]) => [inWords(key), grouped(count)])))}
    </div>
    <h2>Settings</h2>
    ${settingList}`;
}

class TechnicalView extends View {
  private readonly technical = new Loaded(this, () => api.get<Technical>('technical'));

  protected override render(): TemplateResult {
    const { technical } = this;
    const copy = (): unknown => copyText(JSON.stringify(technical.value, null, 2), 'the technical information');
    const buttons = html`${iconButton('refresh-cw', 'Refresh', technical.reload)}
      <button type="button" ?disabled=${!technical.value} @click=${copy}>${icon('copy')}Copy</button>`;
    return html`${screenHead('Technical information', 'What to quote when you ask for help. No secret is shown.', html`<div class="head-buttons">${buttons}</div>`)}
    ${technical.show(facts)}`;
  }
}

customElements.define('ff-technical', TechnicalView);

export function tab(): unknown {
  return html`<ff-technical></ff-technical>`;
}
