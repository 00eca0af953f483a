export interface JobSettings {
  /** Jobs that this process runs at once. */
  readonly jobWorkers: number;
  /** Jobs that one user may have waiting. */
  readonly jobQueue: number;
  /** The longest that making one output may take. */
  readonly jobSeconds: number;
  readonly jobAttempts: number;
  /** Seconds before the second attempt. */
  readonly jobBackoff: number;
  /** Seconds without a sign of life, after which a running job has lost its process. */
  readonly jobSilence: number;
  /** Hours for which an output is kept. */
  readonly jobKeep: number;
  /** Days for which an ended job is listed. */
  readonly jobHistory: number;
}

export const DEFAULT_JOB_SETTINGS: JobSettings = {
  jobWorkers: 1,
  jobQueue: 1000,
  jobSeconds: 3600,
  jobAttempts: 8,
  jobBackoff: 10,
  jobSilence: 15,
  jobKeep: 168,
  jobHistory: 30,
};
