/** A TypeScript program that uses each of the package's entries. It is compiled, and never run. */
export const CONSUMER = `
import { checkNotebook, FanfoldError, loadNotebook, parseNotebook, renderResult, runTransaction } from 'fanfold';
import type { CheckOptions, Diagnostic, Notebook, OutputFormat, ParseOptions } from 'fanfold';
import type { RenderOptions, Report, Result, RunOptions } from 'fanfold';
import { decimal } from 'fanfold/prototype';
import 'fanfold/element';

const notebook: Notebook = await loadNotebook('a');
const result: Result = await runTransaction(notebook, { inputs: { A: 1 } } satisfies RunOptions);
const tables: CheckOptions = { files: { A: result.toArrow(), B: await result.toArquero() } };
const found: readonly Diagnostic[] = await checkNotebook(parseNotebook('', {} satisfies ParseOptions), tables);
const report: Report = await renderResult(result, { format: 'pdf' satisfies OutputFormat } satisfies RenderOptions);
export const used = [new FanfoldError(found).diagnostics[0]?.line, await report.bytes()];
// @ts-expect-error There is no such format.
await renderResult(result, { format: 'pfd' });
// @ts-expect-error A table is typed, not any.
result.toArrow().nothing;
// @ts-expect-error A diagnostic is typed, not any.
found[0]?.nothing;
export const rows: object[] = (await result.toArquero()).filter((d) => d.A > 1).derive({ B: (d) => d.A }).groupby('B').objects();
// @ts-expect-error There is no such verb.
(await result.toArquero()).nothing();
export const exact: string = decimal('1.5').toString();
const element = document.createElement('fanfold-report');
element.inputs = { A: 1 };
element.addEventListener('fanfold-error', ({ detail }) => detail.diagnostics[0]?.message);
// @ts-expect-error An input is no flag.
element.inputs = { A: true };
`;
