/** What a profile can allow or forbid, each with the words that messages and forms use for it. */
export const MODES = {
  online: 'online runs',
  batch: 'batch runs',
  list: 'lists',
  vertical: 'vertical lists',
  tabular: 'tabular reports',
  letter: 'letters',
  detail: 'detail reports',
  summary: 'summary reports',
  calculation: 'calculations',
  logic: 'logic',
  sql: 'SQL selection',
  links: 'links and lookups',
  exits: 'exits',
  prototypes: 'prototype programs',
  dataServices: 'data services',
  dataChange: 'data change',
  valuesLists: 'lists of values',
  maintenance: 'maintenance transactions',
  userFiles: 'user files',
  dataPaths: "paths in the server's data folder",
} as const;

/** Where a report can go. `browser` is the engine in the page, which is sent the data itself. */
export const DESTINATIONS = {
  screen: 'reports on the screen',
  browser: "the browser's engine on the server's data",
  text: 'text output',
  pdf: 'PDF output',
  html: 'HTML output',
  csv: 'CSV output',
  xlsx: 'Excel output',
  json: 'JSON output',
  jsonl: 'JSON Lines output',
  arrow: 'Arrow output',
  parquet: 'Parquet output',
  work: 'work file output',
  userFile: 'user files as a destination',
  inbox: 'delivery to an inbox',
  folder: 'delivery to a folder',
  mail: 'delivery by e-mail',
  printer: 'delivery to a printer',
  webhook: 'delivery to a webhook',
} as const;

/** What is counted, apart for online and batch. */
export const LIMITS = {
  records: 'records',
  pages: 'pages',
  criteria: 'selection criteria',
} as const;

/** Costly ways to read, which are allowed apart for online and batch. */
export const ACCESSES = {
  wholeFile: 'reading a whole file without a selection',
  nonKeyCriteria: 'selection criteria on fields that are not keys',
  sort: 'sorting',
} as const;

/** What bounds one user's own files. The first three are quotas, for all of them together. */
export const USER_FILE_LIMITS = {
  files: 'files',
  records: 'records',
  bytes: 'bytes',
  expiryDays: 'days until a file expires',
  retrievalDays: 'days in which what was cleared or deleted can be retrieved',
} as const;

/** What holds for a user's jobs and schedules. */
export const JOB_TERMS = {
  template: 'the job template of a job that names none',
  schedules: 'schedules',
  interval: "seconds that a schedule's times must be apart",
} as const;

export const RUN_MODES = ['online', 'batch'] as const;

export type Mode = keyof typeof MODES;
export type Destination = keyof typeof DESTINATIONS;
export type Limit = keyof typeof LIMITS;
export type UserFileLimit = keyof typeof USER_FILE_LIMITS;
export type FileAccess = keyof typeof ACCESSES;
export type RunMode = (typeof RUN_MODES)[number];
