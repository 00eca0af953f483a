// What a job has made, as a destination gets it. All of it is plain data.
import { type Allowance } from '../../core/index.ts';

/** One report, or one part of a burst. Its texts have their placeholders filled in. */
export interface JobDocument {
  /** From 1. */
  readonly number: number;
  /** Its group's keys, or the transaction's name. */
  readonly label: string;
  /** Without any folder, and unique in the job. */
  readonly fileName: string;
  readonly mediaType: string;
  readonly records: number;
  /** Mail addresses or, for the inbox, users. They come from a notebook or its data, and are not checked yet. */
  readonly to: readonly string[];
  readonly subject?: string;
  readonly message?: string;
  /** Where it lies in the job's output, which for a burst is a zip archive. */
  readonly offset: number;
  readonly length: number;
  /** Set if those bytes are a raw deflate stream. */
  readonly deflated?: boolean;
}

export interface Dispatch {
  /** The name of a destination that an administrator has defined. */
  readonly destination: string;
  readonly copies?: number;
  /** The profiles of the files that were read, any of which can forbid a kind of destination. */
  readonly files?: Allowance['files'];
  readonly documents: readonly JobDocument[];
}
