/** `binary` formats are kept off a terminal. */
export const FORMATS = {
  text: { extension: 'txt', mediaType: 'text/plain; charset=utf-8', binary: false },
  pdf: { extension: 'pdf', mediaType: 'application/pdf', binary: true },
  html: { extension: 'html', mediaType: 'text/html; charset=utf-8', binary: false },
  xlsx: {
    extension: 'xlsx',
    mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    binary: true,
  },
  csv: { extension: 'csv', mediaType: 'text/csv; charset=utf-8', binary: false },
  json: { extension: 'json', mediaType: 'application/json', binary: false },
  jsonl: { extension: 'jsonl', mediaType: 'application/x-ndjson', binary: false },
  arrow: { extension: 'arrow', mediaType: 'application/vnd.apache.arrow.file', binary: true },
  parquet: { extension: 'parquet', mediaType: 'application/vnd.apache.parquet', binary: true },
  work: { extension: 'wrk', mediaType: 'application/octet-stream', binary: false },
} as const;

/** What holds the documents of a burst. */
export const ZIP = { extension: 'zip', mediaType: 'application/zip' } as const;

export type OutputFormat = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as OutputFormat[];
