// How the working memory of rendering grows with the number of pages.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { salesFile } from './sales.js';
import { CALCULATION, DETAIL, notebookText } from './work.js';

export const PAGES = [1000, 10_000];
/** The target for the longer report's memory over the shorter's. */
export const MEMORY_AT_MOST = 1.5;
const PAGE_SIZE = 60;
/** About so many records fill a page, with its title and its totals. */
const RECORDS_A_PAGE = 55;

export const MEMORY_CASES = [
  { name: 'memory: text', format: 'text' },
  { name: 'memory: HTML', format: 'html' },
  { name: 'memory: PDF', format: 'pdf' },
  { name: 'memory: tagged PDF', format: 'pdf', options: { pdf: { tagged: true } } },
];

/** For each length: its `pages`, and in bytes its `data` and the `working` memory beside them. */
export function measureMemory({ format, options }, folder) {
  const script = fileURLToPath(new URL('render-process.js', import.meta.url));
  return PAGES.map((pages) => {
    const transaction = { worksheet: DETAIL, calculation: CALCULATION, options: { pageSize: PAGE_SIZE, ...options } };
    const notebook = join(folder, 'memory.fanfold.yaml');
    writeFileSync(notebook, notebookText(salesFile(folder, RECORDS_A_PAGE * pages), transaction));
    const measured = JSON.parse(
      execFileSync(process.execPath, ['--expose-gc', script, notebook, format], { encoding: 'utf8' }),
    );
    if (measured.pages < pages) throw new Error(`The report has ${measured.pages} pages, and not ${pages}.`);
    return measured;
  });
}
