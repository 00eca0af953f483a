import { createHash } from 'node:crypto';
import { quoted } from '../../core/index.ts';
import { type JobDocument } from '../jobs/documents.ts';
import { storable } from '../store/storable-text.ts';
import { Undelivered } from './undelivered.ts';

/** No deflate stream grows by more than this. */
const MOST_GROWTH = 1032;
const MAX_SUBJECT = 500;

export type ReadDocument = (document: JobDocument) => AsyncIterable<Uint8Array>;

/** A document as a carrier gets it. Its label and subject are one line each. */
export interface Parcel extends Omit<JobDocument, 'offset' | 'length' | 'deflated'> {
  /** A test has none. */
  readonly job: string | null;
  readonly copies: number;
  readonly open: () => AsyncIterable<Uint8Array>;
  readonly isLargerThan: (bytes: number) => Promise<boolean>;
}

export function oneLine(text: string, most = 300): string {
  return storable(
    text
      .replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')
      .trim()
      .slice(0, most),
  );
}

/** The same for every attempt at one delivery. It tells nothing of the job or the recipient. */
export function deliveryId(job: string, document: number, recipient: string): string {
  return createHash('sha256')
    .update(JSON.stringify([job, document, recipient]))
    .digest('hex')
    .slice(0, 32);
}

export function refuseBadName({ fileName }: Parcel): void {
  if (!fileName || /[\p{Cc}\p{Zl}\p{Zp}\p{Surrogate}/\\]/u.test(fileName))
    throw new Undelivered(
      `${quoted(oneLine(fileName))} cannot be a file's name: it must be one line, without a slash.`,
    );
}

export async function refuseLarge(parcel: Parcel, megabytes: number): Promise<void> {
  if (await parcel.isLargerThan(megabytes * 2 ** 20))
    throw new Undelivered(`It is larger than the destination's limit of ${megabytes} MiB.`);
}

export function parcelOf(
  document: JobDocument,
  { job, copies = 1, read }: { job: string | null; copies?: number; read: ReadDocument },
): Parcel {
  const { length, deflated } = document;
  const open = (): AsyncIterable<Uint8Array> => read(document);
  return {
    ...document,
    label: oneLine(document.label),
    subject: oneLine(document.subject ?? '', MAX_SUBJECT) || undefined,
    message: document.message && storable(document.message),
    job,
    copies,
    open,
    async isLargerThan(bytes) {
      if (!deflated || length * MOST_GROWTH <= bytes) return length > bytes;
      let size = 0;
      for await (const chunk of open()) if ((size += chunk.length) > bytes) return true;
      return false;
    },
  };
}
