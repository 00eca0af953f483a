import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { counted, grouped } from '../../../core/index.ts';
import { checkbox, type Choice, selectField } from '../../controls/form.ts';
import { icon } from '../../controls/icons.ts';
import { properties, View } from '../../controls/view.ts';
import { editorOf } from '../../libraries/addresses.ts';
import { type Library } from '../../libraries/shapes.ts';
import '../../styles/drift.css';
import { api } from '../../team/api.ts';
import { failure, Loaded } from '../../team/loaded.ts';
import { screenHead } from '../../team/parts.ts';
import { keepInAddress, type Place } from '../../team/place.ts';
import { table } from '../../team/table.ts';
import { type Finding, type Progress, survey, VERDICTS } from './survey.ts';

function rank({ status }: Finding): number {
  return Object.keys(VERDICTS).indexOf(status);
}

function fullName({ library, name }: Finding): string {
  return `${library}/${name}`;
}

function tag({ status }: Finding): TemplateResult {
  const [words, colour] = VERDICTS[status];
  return html`<span class="tag ${colour}">${words}</span>`;
}

function reasons({ diagnostics }: Finding): TemplateResult {
  return html`<ul class="drift-findings">
    ${diagnostics.map(({ message }) => html`<li>${message}</li>`)}
  </ul>`;
}

class DriftReport extends View {
  static override properties = properties('library', 'progress', 'running', 'thrown', 'showsAll');
  declare library: string;
  declare private progress?: Progress;
  declare private running?: AbortController;
  declare private thrown?: unknown;
  declare private showsAll?: boolean;
  private readonly libraries = new Loaded(this, () => api.get<Library[]>('libraries'));

  override connectedCallback(): void {
    super.connectedCallback();
    void this.check();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.running?.abort();
  }

  private async check(library = this.library): Promise<void> {
    this.running?.abort();
    const running = new AbortController();
    Object.assign(this, { library, running, progress: undefined, thrown: undefined });
    await survey(library, running.signal, (progress) => (this.progress = progress)).catch((thrown: unknown) => {
      if (!running.signal.aborted) this.thrown = thrown;
    });
    if (this.running === running) this.running = undefined;
  }

  private tally({ total, findings }: Progress): string {
    const checked = findings.length < total ? `${grouped(findings.length)} of ` : '';
    const counts = Object.entries(VERDICTS).flatMap(([status, [words]]) => {
      const count = findings.filter((each) => each.status === status).length;
      return count ? ` ${words}: ${grouped(count)}.` : [];
    });
    return `Checked ${checked}${counted(total, 'notebook')}.${counts.join('')}`;
  }

  private findings({ total, findings }: Progress): unknown {
    const rows = findings.filter(({ status }) => this.showsAll || status !== 'ok').sort((a, b) => rank(a) - rank(b));
    if (!rows.length && findings.length < total) return nothing;
    return table({
      label: 'Status reports',
      rows,
      name: fullName,
      columns: [
        { title: 'Notebook', cell: (each) => html`<a href=${editorOf(each)}>${fullName(each)}</a>`, sort: fullName },
        { title: 'Owner', cell: ({ owner }) => owner, sort: ({ owner }) => owner },
        { title: 'Status', cell: tag, sort: rank },
        { title: 'Findings', cell: reasons },
      ],
      empty: total ? 'Every notebook fits its data.' : 'No notebook has been saved here yet.',
    });
  }

  private filters(libraries: readonly Library[]): TemplateResult {
    const choices = libraries.flatMap(({ name, mayWrite }): Choice[] => (mayWrite ? [[name, name]] : []));
    const choose = (library: string): unknown => (keepInAddress({ library }), this.check(library));
    return html`<div class="filters">
      ${selectField('Library', this.library, [['', 'All'], ...choices], choose)}
      ${checkbox('Show those that fit, too', this.showsAll ?? false, (all) => (this.showsAll = all))}
    </div>`;
  }

  protected override render(): TemplateResult {
    const { running, progress } = this;
    const button = html`<button type="button" @click=${() => (running ? running.abort() : this.check())}>
      ${icon(running ? 'x' : 'refresh-cw')}${running ? 'Stop' : 'Check again'}
    </button>`;
    return html`${screenHead('Drift', "Each notebook's last saved version, checked against its data as that is now.", button)}
      ${this.libraries.show((libraries) => this.filters(libraries))}${failure(this.thrown)}
      <p class="drift-tally" role="status" aria-busy=${Boolean(running)}>${progress && this.tally(progress)}</p>
      ${progress && this.findings(progress)}`;
  }
}

customElements.define('ff-admin-drift', DriftReport);

export function tab({ query }: Place): unknown {
  const library = query.get('library') ?? '';
  return keyed(library, html`<ff-admin-drift .library=${library}></ff-admin-drift>`);
}
