import {
  chainOf,
  countSelected,
  type DataFile,
  type Diagnostic,
  type Earlier,
  earlierOf,
  FanfoldError,
  fieldsOnly,
  filesNamed,
  handedOn,
  isError,
  named,
  type NotebookDocument,
  type Plan,
  type Planning,
  planReader,
  type Result,
  runPlan,
  type RunSettings,
  type Stage,
  whyForbidden,
} from '../../core/index.ts';
import { chartView, type Pages, printingWarnings, standardPages } from '../../layouts/index.ts';
import { type Files } from './files.ts';
import type { ReportSummary, TransactionOutcome } from './outcomes.ts';
import { describeQuery, describeResult } from './queries.ts';

export interface Report {
  readonly id: string;
  readonly plan: Plan;
  readonly result: Result;
  readonly pages: Pages;
  /** What the files were when it ran. */
  readonly fileKeys: ReadonlySet<string>;
  /** The results of other transactions that it was made from, by their names. */
  readonly read: ReadonlyMap<string, DataFile>;
  /** For each file of its chain, what tells its data from other data. */
  readonly data: Readonly<Record<string, string>>;
  /** The report before its data changes, if it has any. */
  readonly unedited?: Report;
  /** It is a test on made-up records. */
  readonly dummy?: boolean;
}

export interface Finished {
  readonly index: number;
  readonly outcome: TransactionOutcome;
  readonly report?: Report;
  /** Whether it got as far as running. */
  readonly planned: boolean;
  readonly now: number;
  /** What a transaction that reads this one gets. */
  readonly handed: () => Promise<Earlier>;
}

interface Circumstances extends Pick<RunSettings, 'inputs' | 'pause'> {
  readonly earlier: (index: number) => Promise<Earlier>;
  /** Asked once the earlier transactions have run. */
  readonly now: () => number;
}

export function environmentAt(now: number, { page }: Files): RunSettings['environment'] {
  return { now, device: 'PC', host: 'NOTEBOOK', ...page.user?.identity };
}

function selectedIn(funnel: readonly Stage[]): TransactionOutcome['selected'] {
  const at = funnel.findLastIndex(({ step }) => step === 'read' || step === 'link' || step === 'select');
  return { count: funnel[at].count, of: funnel[funnel[at].step === 'select' ? at - 1 : at].count };
}

/** Counts what the selection finds, with all that comes after it taken away. */
async function countAlone(
  document: NotebookDocument,
  index: number,
  planOf: (document: NotebookDocument) => Promise<Planning>,
  settings: RunSettings,
): Promise<TransactionOutcome['selected']> {
  const { name, file, sql, link, lookups, selection, options, worksheet = [] } = document.transactions[index];
  const rows = worksheet
    .filter((row) => row.define)
    .map(({ field, define, of, offset, occurrences, input, default: given }) => ({
      field,
      define,
      of,
      offset,
      occurrences,
      input,
      default: given,
    }));
  const transactions = document.transactions.with(index, {
    name,
    file,
    sql,
    link,
    lookups,
    selection,
    options,
    worksheet: rows,
  });
  const { plan } = await planOf({ ...document, transactions });
  try {
    return plan && selectedIn((await countSelected(plan, settings)).funnel);
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return undefined;
    throw thrown;
  }
}

/** Lays a result out, under a new id. */
export function reportOf(result: Result, sources: Pick<Report, 'plan' | 'fileKeys' | 'read' | 'data'>): Report {
  const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
  return { ...sources, id, result, pages: standardPages(result) };
}

export function summaryOf({ id, unedited, dummy, pages, result }: Report): ReportSummary {
  const { count, funnel, allowance } = result;
  const chart = whyForbidden(allowance?.profile, 'screen', allowance?.files) ? undefined : chartView(result);
  return { id, unedited: unedited?.id, dummy, pages: pages.count, paper: pages.layout.paper, count, funnel, chart };
}

export async function runTransaction(
  document: NotebookDocument,
  index: number,
  files: Files,
  { earlier, now: clock, inputs = {}, pause }: Circumstances,
): Promise<Finished> {
  const fileKeys = new Set(Object.keys(document.files).map((name) => files.keyOf(name)));
  const used = [...chainOf(document, index), index]
    .flatMap((at) => filesNamed(document, at))
    .flatMap((name) => named(name, Object.keys(document.files), String));
  const data = Object.fromEntries(used.map((name) => [name, files.dataKeyOf(name)]));
  const [read, inherited] = [new Map<string, DataFile>(), new Set<Diagnostic>()];
  const noting = async (at: number): Promise<Earlier> => {
    const handed = await earlier(at);
    if (handed.file) read.set(document.transactions[at].name, handed.file);
    for (const each of handed.diagnostics) inherited.add(each);
    return handed;
  };
  const planOf = (planned: NotebookDocument): Promise<Planning> => planReader(planned, index, files, noting, inputs);
  const planning = await planOf(document);
  const [{ plan }, now] = [planning, clock()];
  const settings = { environment: environmentAt(now, files), inputs, pause };
  const query = await describeQuery(document, index, files, inputs);

  let result: Result | undefined;
  let report: Report | undefined;
  let diagnostics = planning.diagnostics;
  try {
    result = plan && (await runPlan(plan, settings));
    await pause?.();
    const harmless = diagnostics.filter(({ drift }) => drift?.impact === 'harmless');
    if (result) diagnostics = [...harmless, ...result.warnings, ...printingWarnings(result)];
    report = plan && result && reportOf(result, { plan, fileKeys, read, data });
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    diagnostics = [...diagnostics, ...thrown.diagnostics];
  }
  const countable = !result && !diagnostics.some((each) => isError(each) && each.path?.[2] === 'selection');
  const described = [...read].map(async ([name, file]) => [name, await describeResult(files, name, file)] as const);
  const outcome: TransactionOutcome = {
    report: report && summaryOf(report),
    query,
    written: plan?.destination && (await fieldsOnly(planning)).file?.names,
    levels: plan?.allowance?.files,
    read: await Promise.all(described),
    selected: countable ? await countAlone(document, index, planOf, settings) : result && selectedIn(result.funnel),
    diagnostics: diagnostics.filter((each) => !inherited.has(each)),
    inherited: diagnostics.filter((each) => inherited.has(each)),
  };

  // A result that cannot be laid out can still be read. After any other fault, its fields are all there is to know.
  const handOn = async (): Promise<Earlier> => {
    if (plan && result) return earlierOf(plan, result);
    const { file } = await fieldsOnly(planning);
    return { file, diagnostics: handedOn(diagnostics, ['transactions', index], document.transactions[index].name) };
  };
  let handed: Promise<Earlier> | undefined;
  return { index, outcome, report, planned: Boolean(plan), now, handed: () => (handed ??= handOn()) };
}
