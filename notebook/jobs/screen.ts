import { html, nothing, type TemplateResult } from 'lit';
import { icon, iconButton } from '../controls/icons.ts';
import { showHelp, type Topic } from '../help/topics.ts';
import { screenHead } from '../team/parts.ts';
import { addressOf, type Place } from '../team/place.ts';
import './inbox.ts';
import { jobList } from './job-list.ts';
import './job-page.ts';
import './schedule-editor.ts';
import { scheduleList } from './schedule-list.ts';
import './schedule-page.ts';
import { unreadBadge } from './unread.ts';
import { schedulePage } from './words.ts';

function head(title: string, explanation: string, topic: Topic, button: unknown = nothing): TemplateResult {
  return screenHead(
    title,
    explanation,
    html`${iconButton('circle-help', `Help on ${topic}`, () => showHelp(topic))}${button}`,
  );
}

function runs({ parts: [id], query }: Place): TemplateResult {
  if (id) return html`<ff-job .job=${id}></ff-job>`;
  return html`${head('Runs', 'Your jobs, newest first. They run on the server, whether or not this page is open.', 'jobs')}${jobList(query)}`;
}

function schedules({ parts: [id, part], query }: Place): TemplateResult {
  if (id === 'new') return html`<ff-schedule-editor .link=${query}></ff-schedule-editor>`;
  if (part === 'edit') return html`<ff-schedule-editor .schedule=${id}></ff-schedule-editor>`;
  if (id) return html`<ff-schedule .schedule=${id}></ff-schedule>`;
  const add = html`<a class="button primary" href=${schedulePage('new')}>${icon('plus')}New schedule</a>`;
  return html`${head('Schedules', 'Saved notebooks that the server runs for you at set times.', 'schedules', add)}${scheduleList()}`;
}

function inbox(): TemplateResult {
  return html`${head('Inbox', 'The reports that jobs have sent to you.', 'jobs')}<ff-inbox></ff-inbox>`;
}

const TABS = [
  { name: 'runs', title: 'Runs', draw: runs },
  { name: 'schedules', title: 'Schedules', draw: schedules },
  { name: 'inbox', title: html`Inbox${unreadBadge()}`, draw: inbox },
];

export function screen({ parts: [name = 'runs', ...parts], query }: Place): TemplateResult {
  const content =
    TABS.find((each) => each.name === name)?.draw({ parts, query }) ??
    html`<div class="empty">
      <h1>There is no such page</h1>
      <p>Choose one from the list.</p>
    </div>`;
  return html`<div class="screen with-side jobs">
    <nav class="side" aria-label="Jobs">
      ${TABS.map((tab) => html`<a href=${addressOf('jobs', tab.name)} aria-current=${tab.name === name ? 'page' : nothing}>${tab.title}</a>`)}
    </nav>
    <main>${content}</main>
  </div>`;
}
