import { html, type TemplateResult } from 'lit';
import '../../styles/users.css';
import { type Place } from '../../team/place.ts';
import './user-list.ts';
import './user-page.ts';

export function tab({ parts, query }: Place): TemplateResult {
  return parts.length
    ? html`<ff-user-page .name=${parts[0]}></ff-user-page>`
    : html`<ff-user-list .filters=${Object.fromEntries(query)}></ff-user-list>`;
}
