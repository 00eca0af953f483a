import { counted } from '../../../core/index.ts';
import { type Parcel } from '../parcel.ts';
import { Undelivered } from '../undelivered.ts';

const MAX_RECIPIENTS = 100;

/** The one recipient of a destination that has none of its own. */
export const NOBODY = '';

/** One attempt at one delivery. */
export interface Sending {
  /** The same in every attempt. */
  readonly id: string;
  readonly recipient: string;
  /** When the document was ready. */
  readonly madeAt: string;
  /** Whether an earlier attempt may have got through. */
  readonly isRepeat: boolean;
  readonly signal?: AbortSignal;
}

/** Takes documents to one destination. Whatever does not arrive is an `Undelivered`. */
export interface Carrier {
  /** Refuses a document that may not go there, and gives its recipients. It sends nothing. */
  readonly check: (parcel: Parcel) => Promise<readonly string[]>;
  /** Resolves, once the other side has it, with a few words for the record. */
  readonly send: (parcel: Parcel, sending: Sending) => Promise<string>;
  readonly close?: () => void;
}

/** The recipients as they are written. */
export function typedRecipients({ to }: Parcel): string[] {
  const typed = to.flatMap((each) => each.split(/[,;]/)).flatMap((each) => each.trim() || []);
  if (typed.length > MAX_RECIPIENTS)
    throw new Undelivered(`It has ${counted(typed.length, 'recipient')}, and the limit is ${MAX_RECIPIENTS}.`);
  return typed;
}
