import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { menuButton, type MenuEntry, type MenuItem } from '../controls/menu.ts';
import { View } from '../controls/view.ts';
import { runPageOf } from '../libraries/addresses.ts';
import { FORMAT_WORDS } from '../report/format-words.ts';
import { api, path } from '../team/api.ts';
import { me } from '../team/me.ts';
import { factList, screenHead } from '../team/parts.ts';
import { table } from '../team/table.ts';
import { jobActions } from './job-actions.ts';
import { Pager } from './pager.ts';
import { runNow, scheduleActions } from './schedule-actions.ts';
import { nextRun } from './schedule-list.ts';
import { MISSED, OVERLAP } from './schedule-rules.ts';
import { type Schedule, type ScheduleRun } from './shapes.ts';
import { Watched } from './watched.ts';
import {
  inputsInWords,
  inZone,
  isActive,
  jobPage,
  outcomeOf,
  runTag,
  sendingInWords,
  sourceOf,
  timeIn,
} from './words.ts';

interface Found {
  readonly schedule: Schedule;
  readonly runs: readonly ScheduleRun[];
  readonly next?: number;
}

function facts(schedule: Schedule): TemplateResult {
  const { library, notebook, version, inputs = {}, format, destination, user } = schedule;
  const given = Object.entries(inputs).map(
    ([name, value]) => [name, typeof value === 'string' ? value : value.relative] as const,
  );
  return factList({
    Notebook: html`<a href=${runPageOf({ library, name: notebook })}>${sourceOf(schedule)}</a>,
      ${version ? `version ${version}` : 'its latest version'}`,
    User: user === me()?.user.name ? undefined : user,
    When: inZone(schedule.when, schedule.timeZone),
    'Next run': nextRun(schedule),
    Inputs: inputsInWords(Object.fromEntries(given)),
    Template: schedule.template,
    Format: format && FORMAT_WORDS[format].label,
    Destination: destination && sendingInWords(destination),
    Writes: schedule.apply ? 'Each run changes its file' : undefined,
    'Without records': schedule.skipEmpty ? 'Nothing is made or sent' : undefined,
    'Missed runs': MISSED[schedule.missed],
    'If the last still runs': OVERLAP[schedule.overlap],
  });
}

/** One schedule, and what came of each of its times. */
class SchedulePage extends View {
  declare schedule: string;
  private readonly pager = new Pager<number>(() => this.found.reload());
  private readonly found: Watched<Found> = new Watched(
    this,
    () => this.load(),
    ({ runs }) => runs.some(({ job }) => isActive(job)),
  );

  private async load(): Promise<Found> {
    const address = path`schedules/${this.schedule}`;
    const schedule = await api.get<Schedule>(address);
    return {
      schedule,
      ...(await api.get<Omit<Found, 'schedule'>>(`${address}/runs`, { query: { before: this.pager.start } })),
    };
  }

  private buttons(schedule: Schedule): TemplateResult {
    const { run, pause, edit, ...more } = scheduleActions(schedule, this.found.reload, () =>
      location.replace('#/jobs/schedules'),
    );
    const button = ({ label, act }: MenuItem, name?: string): TemplateResult =>
      html`<button type="button" @click=${act}>${name && icon(name)}${label}</button>`;
    return html`${button(run, 'play')}${button(pause)}${button(edit, 'pencil')}${menuButton('More', () => Object.values(more))}`;
  }

  private runs({ schedule, runs }: Found): TemplateResult {
    const due = ({ job, dueAt, manual }: ScheduleRun): TemplateResult => {
      const time = timeIn(dueAt, schedule.timeZone);
      return html`${job ? html`<a href=${jobPage(job.id)}>${time}</a>` : time}${manual ? html`<small>Started on request</small>` : nothing}`;
    };
    const outcome = (run: ScheduleRun): TemplateResult =>
      html`${runTag(run)}<small class="job-outcome"
          >${run.job ? outcomeOf(run.job) : (run.message ?? 'Its job is no longer kept')}</small
        >`;
    const menu = ({ job, dueAt }: ScheduleRun): MenuEntry[] => [
      {
        label: 'Run now, with the dates of this time',
        act: () => runNow(schedule, dueAt).then(() => this.pager.turnTo()),
      },
      ...(job ? ['', ...Object.values(jobActions(job, this.found.reload))] : []),
    ];
    return table<ScheduleRun>({
      label: 'Past runs',
      rows: runs,
      name: ({ number }) => `run ${number}`,
      empty: 'It has not run yet. Run now tries it out.',
      menu,
      columns: [
        { title: 'Time', cell: due },
        { title: 'Status', cell: outcome },
        ...(runs.some(({ inputs }) => inputsInWords(inputs))
          ? [{ title: 'Inputs', cell: ({ inputs }: ScheduleRun) => inputsInWords(inputs) }]
          : []),
      ],
    });
  }

  private page(found: Found): TemplateResult {
    const { schedule, next } = found;
    return html`${screenHead(schedule.name, schedule.description, this.buttons(schedule))}
      ${schedule.pausedWhy ? html`<p class="job-notice" role="status">The server has stopped this schedule. ${schedule.pausedWhy}</p>` : nothing}
      <div class="card">${facts(schedule)}</div>
      <h2>Past runs</h2>
      ${this.runs(found)}${this.pager.buttons(next)}`;
  }

  protected override render(): TemplateResult {
    return html`<a class="job-back" href="#/jobs/schedules">All schedules</a
      >${this.found.show((found) => this.page(found))}`;
  }
}

customElements.define('ff-schedule', SchedulePage);
