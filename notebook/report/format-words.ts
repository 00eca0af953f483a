import { type OutputFormat } from '../../layouts/index.ts';
import { type MenuEntry, type MenuItem } from '../controls/menu.ts';

export const FORMAT_WORDS: Readonly<Record<OutputFormat, { label: string; about: string; paged?: boolean }>> = {
  pdf: { label: 'PDF', about: 'The pages as they are shown here.', paged: true },
  html: { label: 'HTML page', about: 'The same pages in one file that any browser opens.', paged: true },
  text: { label: 'Text', about: 'The same pages as plain text, with a form feed between them.', paged: true },
  xlsx: { label: 'Excel workbook', about: 'Real numbers and dates, groups that fold, and totals as formulas.' },
  csv: { label: 'CSV', about: 'The records, for any program. The notebook keeps the choices below.' },
  json: { label: 'JSON', about: 'The records, the totals and the warnings.' },
  jsonl: { label: 'JSON Lines', about: 'One record a line.' },
  arrow: { label: 'Arrow', about: 'The records with exact types, as an Arrow IPC file.' },
  parquet: { label: 'Parquet', about: 'The records with exact types, compressed.' },
  work: { label: 'Work file', about: 'Records of one length, which header records can describe.' },
};

/** A menu of the formats, those with pages first. */
export function formatEntries(
  item: (format: OutputFormat) => Omit<MenuItem, 'label'>,
  isOffered: (format: OutputFormat) => boolean = () => true,
): MenuEntry[] {
  const entries = (paged: boolean): MenuEntry[] =>
    Object.entries(FORMAT_WORDS)
      .filter(([format, words]) => Boolean(words.paged) === paged && isOffered(format as OutputFormat))
      .map(([format, { label }]) => ({ label, ...item(format as OutputFormat) }));
  return [...entries(true), '', ...entries(false)];
}
