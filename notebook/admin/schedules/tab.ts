import { html, type TemplateResult } from 'lit';
import { scheduleList } from '../../jobs/schedule-list.ts';
import { screenHead } from '../../team/parts.ts';

export function tab(): TemplateResult {
  const explanation = html`Every user’s schedules. How many each may have, and how often they may run, is set under
    <a href="#/admin/profiles">Profiles</a>.`;
  return html`${screenHead('All schedules', explanation)}${scheduleList(true)}`;
}
