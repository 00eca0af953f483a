import { html, nothing } from 'lit';
import { counted } from '../../core/index.ts';
import type { UserFileInfo } from '../../datasets/index.ts';
import { addressOf } from '../team/place.ts';
import { type PlacedFile } from './shapes.ts';

const DAY_MS = 86_400_000;
/** An expiry date this near is pointed out. */
const SOON_DAYS = 14;

export const STATUSES = { 'in-use': 'In use', cleared: 'Cleared', deleted: 'Deleted', expired: 'Expired' } as const;

export function pageOf({ name, home }: Pick<PlacedFile, 'name'> & Partial<Pick<PlacedFile, 'home'>>): string {
  return addressOf('user-files', name) + (home ? `?in=${home}` : '');
}

/** A date such as 2030-01-31, or a moment's, in the reader's own way of writing it. */
export function day(iso: string): string {
  const timeZone = iso.includes('T') ? undefined : 'UTC';
  return new Date(iso).toLocaleDateString(undefined, { dateStyle: 'medium', timeZone });
}

export function statusTag({ status }: Pick<UserFileInfo, 'status'>): unknown {
  const look = { 'in-use': 'good', cleared: '', deleted: 'error', expired: 'warning' }[status];
  return html`<span class="tag ${look}">${STATUSES[status]}</span>`;
}

export function expiry({ expires, status }: Pick<UserFileInfo, 'expires' | 'status'>): unknown {
  if (!expires) return nothing;
  const isSoon = status === 'in-use' && Date.parse(expires) - Date.now() < SOON_DAYS * DAY_MS;
  return html`<time datetime=${expires}>${day(expires)}</time
    >${isSoon ? html` <span class="tag warning">soon</span>` : nothing}`;
}

/** Such as "the update of 3 records". */
export function changeInWords({ kind, count }: NonNullable<UserFileInfo['lastChange']>): string {
  const what = {
    add: 'addition of',
    append: 'addition of',
    update: 'update of',
    delete: 'deletion of',
    replace: 'replacement by',
    clear: 'clearing of',
  }[kind];
  return `the ${what} ${counted(count, 'record')}`;
}
