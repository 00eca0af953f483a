import { html, type TemplateResult } from 'lit';
import { jobList } from '../../jobs/job-list.ts';
import { screenHead } from '../../team/parts.ts';
import { type Place } from '../../team/place.ts';

export function tab({ query }: Place): TemplateResult {
  return html`${screenHead('All jobs', 'Every user’s jobs, newest first.')}${jobList(query, true)}`;
}
