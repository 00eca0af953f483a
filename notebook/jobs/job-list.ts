import { html, nothing, type TemplateResult } from 'lit';
import { type Choice, selectField } from '../controls/form.ts';
import { iconButton } from '../controls/icons.ts';
import { properties, View } from '../controls/view.ts';
import '../styles/jobs.css';
import { api } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { isTeam } from '../team/me.ts';
import { moment } from '../team/parts.ts';
import { keepInAddress } from '../team/place.ts';
import { type Column, table } from '../team/table.ts';
import { downloadOutput, jobActions } from './job-actions.ts';
import { Pager } from './pager.ts';
import { type Job, type Schedule } from './shapes.ts';
import { askUnread } from './unread.ts';
import { Watched } from './watched.ts';
import { inputsInWords, isActive, jobPage, jobTitle, outcomeOf, sourceOf, STATUSES, statusTag } from './words.ts';

type Filter = Readonly<Partial<Record<'status' | 'schedule' | 'user', string>>>;

const ANY: Choice = ['', 'Any'];

/** The user's jobs or, for an administrator, everyone's. */
class JobList extends View {
  static override properties = properties('filter', 'all');
  declare filter: Filter;
  declare all: boolean;
  private readonly pager = new Pager<string>(() => this.page.reload());
  private readonly page: Watched<{ jobs: Job[]; next?: string }> = new Watched(
    this,
    () => this.load(),
    ({ jobs }) => jobs.some(isActive),
  );
  private readonly names = new Loaded(this, async () => {
    const [{ schedules }, { users }] = await Promise.all([
      api.get<{ schedules: Schedule[] }>('schedules', { query: { all: this.all || undefined } }),
      this.showsUsers ? api.get<{ users: { name: string }[] }>('users') : { users: [] },
    ]);
    return { schedules, users };
  });

  override connectedCallback(): void {
    super.connectedCallback();
    void this.names.reload();
  }

  private get showsUsers(): boolean {
    return this.all && isTeam();
  }

  private async load(): Promise<{ jobs: Job[]; next?: string }> {
    const query = { ...this.filter, all: (this.all && !this.filter.user) || undefined, before: this.pager.start };
    const page = await api.get<{ jobs: Job[]; next?: string }>('jobs', { query });
    const hasEnded = (job: Job): boolean => isActive(job) && !isActive(page.jobs.find(({ id }) => id === job.id));
    if (this.page.value?.jobs.some(hasEnded)) void askUnread();
    return page;
  }

  private narrow(filter: Filter): void {
    keepInAddress((this.filter = filter));
    this.pager.turnTo();
  }

  private filters(): TemplateResult {
    const { schedules = [], users = [] } = this.names.value ?? {};
    const field = (label: string, key: keyof Filter, choices: Choice[]): TemplateResult =>
      selectField(label, this.filter[key], [ANY, ...choices], (value) => this.narrow({ ...this.filter, [key]: value }));
    return html`<div class="filters" role="search">
      ${field(
        'Status',
        'status',
        Object.entries(STATUSES).map(([status, [label]]) => [status, label]),
      )}
      ${field(
        'Schedule',
        'schedule',
        schedules.map(({ id, name, user }) => [id, this.showsUsers ? `${name} (${user})` : name]),
      )}
      ${
        this.showsUsers
          ? field(
              'User',
              'user',
              users.map(({ name }) => [name, name]),
            )
          : nothing
      }
    </div>`;
  }

  private columns(): Column<Job>[] {
    const named = (job: Job): TemplateResult => {
      const schedule = this.names.value?.schedules.find(({ id }) => id === job.schedule);
      return html`<div class="entry">
        <a href=${jobPage(job.id)}>${schedule?.name ?? jobTitle(job)}</a
        >${job.schedule ? html`<span class="tag">Scheduled</span>` : nothing}
        <small>${[sourceOf(job), inputsInWords(job.inputs)].filter(Boolean).join(' · ')}</small>
      </div>`;
    };
    const output = (job: Job): unknown =>
      job.output && iconButton('download', `Download ${job.output.fileName}`, () => downloadOutput(job));
    return [
      { title: 'Job', cell: named },
      ...(this.showsUsers ? [{ title: 'User', cell: ({ user }: Job) => user }] : []),
      { title: 'Status', cell: (job) => html`${statusTag(job)}<small class="job-outcome">${outcomeOf(job)}</small>` },
      { title: 'Submitted', cell: ({ submittedAt }) => moment(submittedAt) },
      { title: 'Output', cell: output, numeric: true },
    ];
  }

  private empty(): TemplateResult {
    if (Object.values(this.filter).some(Boolean))
      return html`<p>No job matches.</p>
        <button type="button" @click=${() => this.narrow({})}>Clear the filters</button>`;
    return html`<b>No jobs yet</b
      ><span>Choose Run as a job in a report’s menu, or <a href="#/jobs/schedules">make a schedule</a>.</span>`;
  }

  protected override render(): TemplateResult {
    const list = ({ jobs, next }: { jobs: Job[]; next?: string }): TemplateResult =>
      html`${table<Job>({
        label: 'Jobs',
        rows: jobs,
        name: (job) => `${job.notebook ?? 'job'} ${job.id}`,
        columns: this.columns(),
        empty: this.empty(),
        menu: (job) => Object.values(jobActions(job, this.page.reload)),
      })}${this.pager.buttons(next)}`;
    return html`${this.filters()}${this.page.show(list)}`;
  }
}

customElements.define('ff-job-list', JobList);

export function jobList(query: URLSearchParams, all = false): TemplateResult {
  const keys = ['status', 'schedule', ...(all ? ['user'] : [])];
  const filter = Object.fromEntries([...query].filter(([key]) => keys.includes(key)));
  return html`<ff-job-list class="jobs" .filter=${filter} .all=${all}></ff-job-list>`;
}
