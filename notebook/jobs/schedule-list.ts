import { html, nothing, type TemplateResult } from 'lit';
import { textField } from '../controls/form.ts';
import { properties, View } from '../controls/view.ts';
import '../styles/jobs.css';
import { api } from '../team/api.ts';
import { isTeam } from '../team/me.ts';
import { moment } from '../team/parts.ts';
import { type Column, table } from '../team/table.ts';
import { scheduleActions } from './schedule-actions.ts';
import { type Schedule } from './shapes.ts';
import { Watched } from './watched.ts';
import { isActive, jobPage, runTag, schedulePage, sourceOf, tag } from './words.ts';

/** A list longer than this gets a search box. */
const FEW = 8;

export function nextRun({ paused, pausedWhy, nextAt }: Schedule): unknown {
  if (paused) return tag(pausedWhy ? ['Stopped', 'error'] : ['Paused', 'warning']);
  return nextAt ? moment(nextAt) : 'Never again';
}

function lastRun({ id, lastRun: run }: Schedule): unknown {
  if (!run) return html`<span class="faint">Not yet</span>`;
  return html`<a class="plain-link" href=${run.job ? jobPage(run.job.id) : schedulePage(id)}
    >${runTag(run)}<small>${moment(run.dueAt)}</small></a
  >`;
}

/** The user's schedules or, for an administrator, everyone's. */
class ScheduleList extends View {
  static override properties = properties('sought');
  declare all: boolean;
  declare private sought?: string;
  private readonly found = new Watched(
    this,
    () => api.get<{ schedules: Schedule[] }>('schedules', { query: { all: this.all || undefined } }),
    ({ schedules }) => schedules.some((each) => isActive(each.lastRun?.job)),
  );

  private columns(): Column<Schedule>[] {
    const named = (schedule: Schedule): TemplateResult =>
      html`<div class="entry">
        <a href=${schedulePage(schedule.id)}>${schedule.name}</a><small>${sourceOf(schedule)}</small>
      </div>`;
    const owner: Column<Schedule> = { title: 'User', cell: ({ user }) => user, sort: ({ user }) => user };
    return [
      { title: 'Schedule', cell: named, sort: ({ name }) => name },
      ...(this.all && isTeam() ? [owner] : []),
      {
        title: 'When',
        cell: ({ when, timeZone }) => html`<span class="long-word">${when}</span><small>${timeZone}</small>`,
      },
      { title: 'Next run', cell: nextRun, sort: ({ nextAt }) => nextAt ?? '9999' },
      { title: 'Last run', cell: lastRun, sort: (schedule) => schedule.lastRun?.dueAt ?? '' },
    ];
  }

  private list(schedules: readonly Schedule[]): TemplateResult {
    const sought = this.sought?.trim().toLowerCase() ?? '';
    const none = this.all
      ? 'No user has a schedule.'
      : html`<b>No schedules yet</b
          ><span>A schedule runs a notebook of a library every day, week or month, and sends its report.</span>`;
    return html`${schedules.length > FEW || sought ? html`<div class="filters">${textField('Find', this.sought, (text) => (this.sought = text), { type: 'search' })}</div>` : nothing}
    ${table<Schedule>({
      label: 'Schedules',
      rows: schedules.filter((each) =>
        `${each.name} ${each.user} ${each.description ?? ''} ${sourceOf(each)}`.toLowerCase().includes(sought),
      ),
      name: ({ name, user }) => (this.all ? `${name} of ${user}` : name),
      columns: this.columns(),
      empty: schedules.length ? 'No schedule matches.' : none,
      menu: (schedule) => Object.values(scheduleActions(schedule, this.found.reload)),
    })}`;
  }

  protected override render(): unknown {
    return this.found.show(({ schedules }) => this.list(schedules));
  }
}

customElements.define('ff-schedule-list', ScheduleList);

export function scheduleList(all = false): TemplateResult {
  return html`<ff-schedule-list class="jobs" .all=${all}></ff-schedule-list>`;
}
