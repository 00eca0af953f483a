import { csvField } from '../../layouts/index.ts';
import { MAX_PAGE_SIZE, type ReadEntries } from './log-filter.ts';

function line(values: readonly unknown[]): string {
  const texts = values.map((value) => (typeof value === 'string' ? value : (JSON.stringify(value ?? undefined) ?? '')));
  return `${texts.map((text) => csvField(text)).join(',')}\n`;
}

/** A whole log, however long, with the mark by which a spreadsheet knows UTF-8. */
export async function* logCsv<Entry extends { readonly id: number }>(
  columns: readonly (keyof Entry & string)[],
  read: ReadEntries<Entry>,
): AsyncGenerator<string> {
  yield `\ufeff${line(columns)}`;
  let entries = await read(Number.MAX_SAFE_INTEGER, MAX_PAGE_SIZE);
  while (entries.length) {
    yield entries.map((entry) => line(columns.map((column) => entry[column]))).join('');
    entries = await read(entries[entries.length - 1].id, MAX_PAGE_SIZE);
  }
}
