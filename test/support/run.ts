// Runs transactions in the test's own process, through the package's exports.
import { FanfoldError, parseNotebook, renderResult, runTransaction } from '../../server/index.ts';

export const NOW = '2026-01-02T03:04:05';

/** Worksheet rows that print these fields in order. A row is a name or an object. */
export const show = (...rows) =>
  rows.map((row, i) => ({ seq: i + 1, ...(typeof row === 'string' ? { field: row } : row) }));

/** `files` is one CSV text (the file F), or CSV texts and file entries by name. The first is the primary file. */
export function notebookText(files, transaction = {}) {
  const entries = Object.entries(typeof files === 'string' ? { F: files } : files);
  return JSON.stringify({
    fanfold: 1,
    files: Object.fromEntries(entries.map(([name, file]) => [name, typeof file === 'string' ? { csv: file } : file])),
    transactions: [{ name: 'REPORT', file: entries[0][0], ...transaction }],
  });
}

/** `options` are those of runTransaction and renderResult together. */
export async function report(files, transaction = {}, options = {}) {
  const result = await runTransaction(parseNotebook(notebookText(files, transaction)), { now: NOW, ...options });
  return renderResult(result, options);
}

export async function json(files, transaction = {}, options = {}) {
  return JSON.parse(await (await report(files, transaction, { ...options, format: 'json' })).text());
}

/** Each record as a list of its printed fields' values. */
export async function rows(files, transaction = {}, options = {}) {
  const { records, fields } = await json(files, transaction, options);
  return records.map((record) => fields.map(({ name }) => record[name]));
}

/** The diagnostics that `work` fails with. It is an error if it succeeds, or fails in another way. */
export async function diagnosticsOf(work) {
  try {
    await work();
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return thrown.diagnostics;
    throw thrown;
  }
  throw new Error('Expected a FanfoldError, but there was none.');
}
