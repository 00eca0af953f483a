import { html, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { icon } from '../../controls/icons.ts';
import { View } from '../../controls/view.ts';
import { loadOffers, type Offers } from '../../jobs/output-fields.ts';
import { type Template } from '../../jobs/shapes.ts';
import { sendingInWords } from '../../jobs/words.ts';
import { FORMAT_WORDS } from '../../report/format-words.ts';
import '../../styles/jobs.css';
import { api, path } from '../../team/api.ts';
import { confirmDialog } from '../../team/form-dialog.ts';
import { Loaded } from '../../team/loaded.ts';
import { screenHead } from '../../team/parts.ts';
import { table } from '../../team/table.ts';
import { templateDialog } from './template-dialog.ts';

function limitsOf({ records, pages, seconds, retries, keepHours }: Template): string {
  return [
    records !== undefined && counted(records, 'record'),
    pages !== undefined && counted(pages, 'page'),
    seconds !== undefined && counted(seconds, 'second'),
    retries !== undefined && `${retries} ${retries === 1 ? 'retry' : 'retries'}`,
    keepHours !== undefined && `kept ${counted(keepHours, 'hour')}`,
  ]
    .filter(Boolean)
    .join(', ');
}

class TemplateList extends View {
  private readonly offers = new Loaded(this, loadOffers);

  private list({ templates, destinations }: Offers): TemplateResult {
    const edit = (template?: Template): Promise<void> =>
      templateDialog(destinations, template).then(this.offers.reload);
    const remove = ({ name }: Template): Promise<void> =>
      confirmDialog(`Delete the job template ${name}`, 'Jobs that have been submitted keep its terms.', 'Delete', () =>
        api.delete(path`job-templates/${name}`),
      ).then(this.offers.reload);
    const add = html`<button type="button" class="primary" @click=${() => edit()}>
      ${icon('plus')}Add a template
    </button>`;
    const explanation = html`A format, a destination and limits under one name, for jobs and schedules to choose. A
      user’s usual one is set under <a href="#/admin/profiles">Profiles</a>.`;
    const named = (template: Template): TemplateResult =>
      html`<button type="button" class="row-name" @click=${() => edit(template)}>${template.name}</button
        ><small>${template.description}</small>`;
    return html`${screenHead('Job templates', explanation, add)}
    ${table<Template>({
      label: 'Job templates',
      rows: templates,
      name: ({ name }) => name,
      empty: 'There are no job templates.',
      columns: [
        { title: 'Name', cell: named, sort: ({ name }) => name },
        { title: 'Format', cell: ({ format }) => format && FORMAT_WORDS[format].label },
        { title: 'Destination', cell: ({ destination }) => destination && sendingInWords(destination) },
        { title: 'Limits', cell: limitsOf },
      ],
      menu: (template) => [
        { label: 'Change…', act: () => edit(template) },
        { label: 'Delete…', act: () => remove(template) },
      ],
    })}`;
  }

  protected override render(): unknown {
    return this.offers.show((offers) => this.list(offers));
  }
}

customElements.define('ff-job-templates', TemplateList);

export function tab(): TemplateResult {
  return html`<ff-job-templates class="jobs"></ff-job-templates>`;
}
