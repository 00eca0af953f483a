import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { menuButton, type MenuItem } from '../controls/menu.ts';
import { View } from '../controls/view.ts';
import { runPageOf } from '../libraries/addresses.ts';
import { FORMAT_WORDS } from '../report/format-words.ts';
import { api, path } from '../team/api.ts';
import { diagnosticList } from '../team/loaded.ts';
import { me } from '../team/me.ts';
import { copyText, factList, moment, screenHead } from '../team/parts.ts';
import { deliveryList } from './deliveries.ts';
import { jobActions } from './job-actions.ts';
import './job-documents.ts';
import { type Delivery, type Job } from './shapes.ts';
import { askUnread } from './unread.ts';
import { Watched } from './watched.ts';
import { duration, inputsInWords, isActive, jobTitle, outcomeOf, schedulePage, sourceOf, statusTag } from './words.ts';

interface Found {
  readonly job: Job;
  readonly deliveries: readonly Delivery[];
}

function facts(job: Job): TemplateResult {
  const { library, notebook, version, schedule, output, expiresAt, expired, user, attempts } = job;
  const link =
    library &&
    notebook &&
    html`<a href=${runPageOf({ library, name: notebook })}>${sourceOf(job)}</a
      >${version ? `, version ${version}` : ''}`;
  const kept = output && html`${output.fileName}${expiresAt ? html`, kept until ${moment(expiresAt)}` : nothing}`;
  return factList({
    Notebook: link ?? sourceOf(job),
    User: user === me()?.user.name ? undefined : user,
    Schedule: schedule && html`<a href=${schedulePage(schedule)}>Show the schedule</a>`,
    Inputs: inputsInWords(job.inputs),
    Format: job.apply ? undefined : FORMAT_WORDS[job.format].label,
    Template: job.template,
    Destination: job.destination,
    Submitted: moment(job.submittedAt),
    Started: job.startedAt && moment(job.startedAt),
    Took: duration(job),
    Attempts: attempts > 1 ? attempts : undefined,
    Output: expired ? 'It has expired. Run the report again.' : kept,
  });
}

/** One job: how far it is, what it made, and where that went. */
class JobPage extends View {
  declare job: string;
  private readonly found: Watched<Found> = new Watched(
    this,
    () => this.load(),
    ({ job }) => isActive(job),
  );

  private async load(): Promise<Found> {
    const job = await api.get<Job>(path`jobs/${this.job}`);
    // Asked second, so that a job that has ended never shows deliveries that still wait.
    const { deliveries } = await api.get<Pick<Found, 'deliveries'>>(path`jobs/${this.job}/deliveries`);
    if (deliveries.length && !isActive(job) && (!this.found.value || isActive(this.found.value.job))) void askUnread();
    return { job, deliveries };
  }

  private buttons(job: Job): TemplateResult {
    const { download, cancel, retry, remove } = jobActions(job, this.found.reload, () =>
      location.replace('#/jobs/runs'),
    );
    const button = ({ label, disabled, act }: MenuItem, name: string, look = ''): unknown =>
      disabled ? nothing : html`<button type="button" class=${look} @click=${act}>${icon(name)}${label}</button>`;
    const more = (): MenuItem[] => [{ label: 'Copy the job’s id', act: () => copyText(job.id, 'the id') }, remove];
    return html`${button(cancel, 'x')}${button(retry, 'refresh-cw')}${button(download, 'download', 'primary')}${menuButton('More', more)}`;
  }

  private page({ job, deliveries }: Found): TemplateResult {
    const isBurst = job.output && (job.output.documents > 1 || job.output.mediaType === 'application/zip');
    return html`${screenHead(jobTitle(job), undefined, this.buttons(job))}
      <div class="card">
        <p class="job-state">
          <span role="status">${statusTag(job)}</span>${job.status === 'failed' ? nothing : outcomeOf(job)}
        </p>
        ${diagnosticList(job.diagnostics)}${facts(job)}
      </div>
      ${deliveryList(deliveries)}
      ${
        isBurst
          ? html`<h2>Documents</h2>
              <ff-job-documents .job=${job.id}></ff-job-documents>`
          : nothing
      }`;
  }

  /** A button goes when it has done its work, and would take the focus along. */
  protected override update(changed: PropertyValues): void {
    const focused = this.querySelector('.screen-head :focus');
    super.update(changed);
    if (focused && !focused.isConnected) this.querySelector<HTMLElement>('.screen-head [aria-haspopup]')?.focus();
  }

  protected override render(): TemplateResult {
    return html`<a class="job-back" href="#/jobs/runs">All runs</a>${this.found.show((found) => this.page(found))}`;
  }
}

customElements.define('ff-job', JobPage);
