import { html, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { icon } from '../../controls/icons.ts';
import { toast } from '../../controls/toast.ts';
import { View } from '../../controls/view.ts';
import { KINDS } from '../../jobs/words.ts';
import '../../styles/jobs.css';
import '../../styles/users.css';
import { api, path } from '../../team/api.ts';
import { confirmDialog } from '../../team/form-dialog.ts';
import { Loaded } from '../../team/loaded.ts';
import { isTeam } from '../../team/me.ts';
import { screenHead } from '../../team/parts.ts';
import { table } from '../../team/table.ts';
import { type Directory, EVERYONE, loadDirectory } from '../users/people.ts';
import { type Definition } from './definition.ts';
import { destinationDialog } from './destination-dialog.ts';
import { testDialog } from './test-dialog.ts';

function placeOf({ kind, days = 0, path: folder, host, port, domains = [], url }: Definition): unknown {
  if (kind === 'inbox') return `Kept for ${counted(days, 'day')}`;
  return kind === 'mail' ? html`${host}${port && `:${port}`}<small>To ${domains.join(', ')}</small>` : (folder ?? url);
}

function usersOf({ users, groups }: Definition): string {
  if (groups.includes(EVERYONE)) return 'Everyone';
  return [...groups.map((name) => `${name} (group)`), ...users].join(', ') || 'Only administrators';
}

class DestinationList extends View {
  private readonly found = new Loaded(this, async () => {
    const [{ destinations }, directory] = await Promise.all([
      api.get<{ destinations: Definition[] }>('destination-definitions'),
      loadDirectory(),
    ]);
    return { destinations, directory };
  });

  private async edit(directory: Directory, old?: Definition): Promise<void> {
    const saved = await destinationDialog(directory, old);
    if (!saved) return;
    toast(`Saved ${saved.name}.`, { label: 'Send a test…', act: () => testDialog(saved) });
    await this.found.reload();
  }

  private async discard({ name }: Definition): Promise<void> {
    const text = 'The jobs of notebooks, schedules and templates that name it will fail.';
    if (
      await confirmDialog(`Delete the destination ${name}`, text, 'Delete', () =>
        api.delete(path`destination-definitions/${name}`),
      )
    )
      await this.found.reload();
  }

  private list(destinations: readonly Definition[], directory: Directory): TemplateResult {
    const add = html`<button type="button" class="primary" @click=${() => this.edit(directory)}>
      ${icon('plus')}Add a destination
    </button>`;
    const named = (each: Definition): TemplateResult =>
      html`<button type="button" class="row-name" @click=${() => this.edit(directory, each)}>${each.name}</button
        ><small>${each.description}</small>`;
    return html`${screenHead('Destinations', 'Where jobs can send their reports. Users choose one by its name, and never see its hosts or secrets.', add)}
    ${table<Definition>({
      label: 'Destinations',
      rows: destinations,
      name: ({ name }) => name,
      empty: 'There are no destinations.',
      columns: [
        { title: 'Name', cell: named, sort: ({ name }) => name },
        { title: 'Kind', cell: ({ kind }) => KINDS[kind], sort: ({ kind }) => KINDS[kind] },
        { title: 'Where', cell: (each) => html`<span class="long-word">${placeOf(each)}</span>` },
        ...(isTeam() ? [{ title: 'For', cell: usersOf }] : []),
      ],
      menu: (each) => [
        { label: 'Change…', act: () => this.edit(directory, each) },
        { label: 'Send a test…', act: () => testDialog(each) },
        { label: 'Delete…', disabled: each.builtIn, act: () => this.discard(each) },
      ],
    })}`;
  }

  protected override render(): unknown {
    return this.found.show(({ destinations, directory }) => this.list(destinations, directory));
  }
}

customElements.define('ff-destinations', DestinationList);

export function tab(): TemplateResult {
  return html`<ff-destinations class="jobs"></ff-destinations>`;
}
