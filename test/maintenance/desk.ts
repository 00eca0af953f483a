// User files in a real store, and transactions on them, in the test's own process.
import { formOf, maintain, parseFormat, parseTime, readValue, runPlan, vectorOf } from '../../core/index.ts';
import { shelvedFiles } from '../../datasets/index.ts';
import { applyRun } from '../../server/maintenance/apply-run.ts';
import { notebookOf, planOf, renderingOf } from '../../server/runs/run-notebook.ts';
import { storeShelf } from '../../server/user-files/store-shelf.ts';
import { NOW } from '../support/run.ts';

export const FIELDS = ['CODE A4 unique required', 'NAME A8', 'PRICE N3.2', 'STOCK N5'];
export const RECORDS = [
  ['A1', 'Rope', '10.00', '5'],
  ['B2', 'Anchor', '990.00', '1'],
  ['C3', 'Flag', '0.10', ''],
];

/** A field is its name, its format, and its flags. */
export function deliveryOf(fields = FIELDS, records = RECORDS) {
  const layout = fields.map((field) => {
    const [name, format, ...flags] = field.split(' ');
    return { name, format: parseFormat(format), ...Object.fromEntries(flags.map((flag) => [flag, true])) };
  });
  const column = ({ format }, i) =>
    vectorOf(
      records.map((record) => readValue(record[i], format).value),
      format,
    );
  return { layout, length: records.length, vectors: layout.map(column) };
}

let made = 0;

/** A new user file, which transactions know as F. `place` is from `useStore`. */
export async function deskOf(place, fields = FIELDS, records = RECORDS) {
  const [files, name] = [shelvedFiles(storeShelf(place.caller)), `FILE${++made}`];
  if (fields) await files.create(name, deliveryOf(fields, records));
  /** `others` are more files, as CSV; `earlier` are transactions before it; the rest is the run's. */
  const runOf = (transaction, { others = {}, earlier = [], now = NOW, sources, ...rest } = {}) => {
    const entries = Object.entries(others).map(([file, csv]) => [file, typeof csv === 'string' ? { csv } : csv]);
    const text = JSON.stringify({
      fanfold: 1,
      files: { F: { userFile: name }, ...Object.fromEntries(entries) },
      transactions: [...earlier, { name: 'T', file: 'F', ...transaction }],
    });
    const environment = { now: parseTime(now).time };
    return { notebook: notebookOf(text, 'n'), sources: { userFiles: files, ...sources }, environment, ...rest };
  };
  const render = async (transaction, format = 'json', more = {}) => {
    const run = runOf(transaction, more);
    const { body } = await renderingOf(run.notebook, await runPlan(await planOf(run), run), { format });
    return new Response(body).text();
  };
  return {
    name,
    files,
    runOf,
    render,
    plan: (transaction, more) => planOf(runOf(transaction, more)),
    form: async (transaction, window, more) =>
      formOf(await planOf(runOf(transaction, more)), runOf(transaction, more), window),
    apply: async (transaction, order = {}, more = {}) =>
      (await applyRun(runOf(transaction, more), order, more.file)).answer,
    /** With a plan that others may have overtaken. */
    applyPlanned: (plan, order, planAgain) => maintain(plan, runOf({}), order, planAgain),
    rows: async () =>
      JSON.parse(await render({})).records.map((record) => Object.values(record).map((value) => String(value ?? ''))),
  };
}

/** An order's records, from their values. */
export const typed = (...records) => ({ records: records.map((values) => ({ values })) });

export const problemsOf = ({ problems }) => problems?.map(({ at, record, field, code }) => [at ?? record, field, code]);
