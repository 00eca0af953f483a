import { html, nothing, type TemplateResult } from 'lit';
import { counted, grouped, receiptText } from '../../core/index.ts';
import { fullName } from '../libraries/addresses.ts';
import { byteSize, moment } from '../team/parts.ts';
import { addressOf } from '../team/place.ts';
import { type DestinationKind, type Job, type ScheduleRun, type Sending, type Status } from './shapes.ts';

export const STATUSES: Readonly<Record<Status, readonly [label: string, look: string]>> = {
  queued: ['Waiting', ''],
  running: ['Running', 'busy'],
  done: ['Done', 'good'],
  failed: ['Failed', 'error'],
  cancelled: ['Cancelled', ''],
};

export const KINDS: Readonly<Record<DestinationKind, string>> = {
  inbox: 'Inbox',
  folder: 'Folder',
  mail: 'E-mail',
  printer: 'Printer',
  webhook: 'Webhook',
};

const OUTCOMES = {
  submitted: ['Started', ''],
  refused: ['Refused', 'error'],
  missed: ['Missed', 'warning'],
  overlapped: ['Left out', 'warning'],
} as const;

export function jobPage(id: string): string {
  return addressOf('jobs', 'runs', id);
}

export function schedulePage(id: string, ...more: string[]): string {
  return addressOf('jobs', 'schedules', id, ...more);
}

export function isActive(job?: Job): boolean {
  return job?.status === 'queued' || job?.status === 'running';
}

export function tag([label, look]: readonly [string, string]): TemplateResult {
  return html`<span class="tag ${look}">${label}</span>`;
}

export function statusTag({ status, skipped }: Job): TemplateResult {
  return tag(skipped ? ['Empty', ''] : STATUSES[status]);
}

export function runTag({ job, outcome }: ScheduleRun): TemplateResult {
  return job ? statusTag(job) : tag(OUTCOMES[outcome]);
}

export function jobTitle({ notebook, transaction, output }: Job): string {
  return notebook ?? transaction ?? output?.fileName ?? 'A notebook that was sent';
}

export function sourceOf({
  library,
  notebook,
  transaction,
}: Pick<Job, 'library' | 'notebook' | 'transaction'>): string {
  const place = library && notebook ? fullName({ library, name: notebook }) : 'Sent with the job';
  return transaction && notebook ? `${place} · ${transaction}` : place;
}

export function inputsInWords(inputs: Readonly<Record<string, string>> = {}): string {
  return Object.entries(inputs)
    .map(([name, value]) => `${name} = ${value || '(empty)'}`)
    .join(', ');
}

export function sendingInWords({ name = 'The notebook’s destination', to }: Sending): string {
  return to?.length ? `${name}, to ${to.join(', ')}` : name;
}

export function inZone(when: string, timeZone: string): string {
  return `${when.replace(/\.$/, '')} (${timeZone})`;
}

export function duration({ startedAt, endedAt }: Job): string {
  if (!startedAt || !endedAt) return '';
  const seconds = (Date.parse(endedAt) - Date.parse(startedAt)) / 1000;
  if (seconds < 60) return `${seconds.toLocaleString(undefined, { maximumFractionDigits: 1 })} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

function progressOf({ progress = { stage: 'starting' } }: Job): TemplateResult {
  const { stage, subject, share, bytes, done = 0, total } = progress;
  const amount = total ? `${grouped(done)} of ${grouped(total)}` : bytes ? byteSize(bytes) : (subject ?? '');
  return html`<span class="job-progress"
    ><progress aria-label="Progress" value=${total ? done / total : (share ?? nothing)}></progress
    >${stage.charAt(0).toUpperCase()}${stage.slice(1)}${amount && `: ${amount}`}</span
  >`;
}

/** What a job is at, or what came of it, in a line. */
export function outcomeOf(job: Job): unknown {
  const { status, attempts, dueAt, skipped, receipt, records, output, warnings, expired, diagnostics } = job;
  if (status === 'running') return progressOf(job);
  if (status === 'queued')
    return attempts && dueAt && Date.parse(dueAt) > Date.now()
      ? html`It is tried again ${moment(dueAt)}`
      : 'For a worker';
  if (status === 'failed') return diagnostics.find(({ severity }) => severity === 'error')?.message;
  if (skipped) return 'No records, so nothing was made or sent';
  return [
    receipt ? receiptText(receipt) : records !== undefined && counted(records, 'record'),
    output && output.documents > 1 && counted(output.documents, 'document'),
    output && byteSize(output.size),
    warnings && counted(warnings, 'warning'),
    expired && 'expired',
  ]
    .filter(Boolean)
    .join(' · ');
}

/** On the clock of a schedule's zone. */
export function timeIn(iso: string, timeZone: string): TemplateResult {
  const date = new Date(iso);
  const parts = {
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    year: 'numeric',
    hour: 'numeric',
    minute: '2-digit',
  } as const;
  const text = date.toLocaleString(undefined, {
    ...parts,
    second: date.getSeconds() ? '2-digit' : undefined,
    timeZone,
  });
  return html`<time datetime=${iso} title="${date.toLocaleString()} on your clock">${text}</time>`;
}
