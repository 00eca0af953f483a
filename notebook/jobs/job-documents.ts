import { html, type TemplateResult } from 'lit';
import { grouped } from '../../core/index.ts';
import { iconButton } from '../controls/icons.ts';
import { View } from '../controls/view.ts';
import { api, path } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { table } from '../team/table.ts';
import { fetchFile } from './fetch-file.ts';
import { Pager } from './pager.ts';
import { type JobDocument } from './shapes.ts';

const AT_ONCE = 50;

/** The documents of a burst. */
class JobDocuments extends View {
  declare job: string;
  private readonly pager = new Pager<number>(() => this.page.reload());
  private readonly page: Loaded<{ documents: JobDocument[]; next?: number }> = new Loaded(this, () =>
    api.get(path`jobs/${this.job}/documents`, { query: { after: this.pager.start, limit: AT_ONCE } }),
  );

  private list(documents: readonly JobDocument[]): TemplateResult {
    const save = ({ number, fileName }: JobDocument): TemplateResult =>
      iconButton('download', `Download ${fileName}`, () =>
        fetchFile(path`jobs/${this.job}/documents/${number}`, { fileName }),
      );
    const addressed = { title: 'To', cell: ({ to }: JobDocument) => to.join(', ') };
    return table<JobDocument>({
      label: 'Documents',
      rows: documents,
      name: ({ number }) => `document ${number}`,
      empty: 'There are no documents.',
      columns: [
        { title: 'For', cell: ({ label }) => label },
        { title: 'File', cell: ({ fileName }) => fileName },
        ...(documents.some(({ to }) => to.length) ? [addressed] : []),
        { title: 'Records', cell: ({ records }) => grouped(records), numeric: true },
        { title: 'Download', cell: save, numeric: true },
      ],
    });
  }

  protected override render(): unknown {
    return this.page.show(
      ({ documents, next }) => html`${this.list(documents)}${this.pager.buttons(next, 'Previous', 'Next')}`,
    );
  }
}

customElements.define('ff-job-documents', JobDocuments);
