import { html, nothing, type TemplateResult } from 'lit';
import { textField } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { type MenuEntry } from '../controls/menu.ts';
import { api } from '../team/api.ts';
import { confirmDialog, formDialog } from '../team/form-dialog.ts';
import { me } from '../team/me.ts';
import { table } from '../team/table.ts';
import { editApplication } from './application-dialog.ts';
import { LibraryPart } from './library-part.ts';
import { type Application } from './shapes.ts';

function hostOf({ url }: Application): string {
  return URL.canParse(url) ? new URL(url).host : url;
}

/** A library's named links to other tools. */
class Applications extends LibraryPart<Application> {
  protected readonly list = 'applications';

  private async follow(application: Application): Promise<unknown> {
    const asked = application.parameters.filter(({ fixed }) => !fixed);
    const values = new Map<string, string>();
    const go = async (): Promise<void> => {
      const body = { values: Object.fromEntries(values) };
      const { url } = await api.post<{ url: string }>(`${this.route(application.name)}/link`, body);
      open(url, '_blank', 'noopener,noreferrer');
    };
    if (!asked.length) return go();
    const field = ({ name, label, default: first }: (typeof asked)[number]): TemplateResult =>
      textField(label ?? name, values.get(name) ?? (first === '*USER' ? me()?.user.name : first), (text) =>
        values.set(name, text),
      );
    return formDialog({
      title: application.name,
      submit: 'Open',
      body: () =>
        html`<div class="form">
          ${asked.map(field)}
          <p class="whole explanation">It opens ${hostOf(application)} in a new tab, with these values.</p>
        </div>`,
      act: go,
    });
  }

  private async edit(application?: Application): Promise<void> {
    await editApplication((name) => this.route(name), application);
    await this.items.reload();
  }

  private menu(application: Application): MenuEntry[] {
    const { name, etag } = application;
    const remove = (): Promise<void> =>
      api.delete(this.route(name), undefined, { headers: { 'If-Match': etag } }).then(this.items.reload);
    return [
      { label: 'Edit…', act: () => this.edit(application) },
      {
        label: 'Delete…',
        act: () => confirmDialog(`Delete ${name}?`, 'The link is removed for everyone.', 'Delete', remove),
      },
    ];
  }

  private listing(rows: readonly Application[]): unknown {
    const { mayWrite } = this.library;
    const link = (each: Application): TemplateResult =>
      html`<button
        type="button"
        class="small"
        aria-label="Open ${each.name}"
        @click=${() => attempt('open it', () => this.follow(each))}
      >
        ${icon('external-link')}Open
      </button>`;
    const list = table<Application>({
      label: 'Applications',
      rows,
      name: ({ name }) => name,
      columns: [
        {
          title: 'Application',
          cell: ({ name, description }) => html`<div class="entry"><b>${name}</b><small>${description}</small></div>`,
        },
        { title: 'Leads to', cell: hostOf },
        { title: 'Link', cell: link, numeric: true },
      ],
      empty: nothing,
      menu: mayWrite ? (each) => this.menu(each) : undefined,
    });
    const adder = html`<button
      type="button"
      class="dashed"
      title="A named link to another tool"
      @click=${() => this.edit()}
    >
      ${icon('plus')}Application…
    </button>`;
    return html`${
      rows.length
        ? html`<h2>Applications</h2>
            ${list}`
        : nothing
    }${mayWrite ? adder : nothing}`;
  }

  protected override render(): unknown {
    return this.items.show((rows) => this.listing(rows));
  }
}

customElements.define('ff-applications', Applications);
