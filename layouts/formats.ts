export const FORMATS = {
  text: { extension: 'txt', mediaType: 'text/plain; charset=utf-8' },
  pdf: { extension: 'pdf', mediaType: 'application/pdf' },
  csv: { extension: 'csv', mediaType: 'text/csv; charset=utf-8' },
  json: { extension: 'json', mediaType: 'application/json' },
  work: { extension: 'wrk', mediaType: 'application/octet-stream' },
} as const;

export type OutputFormat = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as OutputFormat[];

/** Names that are kept for formats that this release lacks, so that none is taken for text. */
export const RESERVED_FORMATS: readonly string[] = ['html', 'xlsx', 'jsonl', 'arrow', 'parquet'];
