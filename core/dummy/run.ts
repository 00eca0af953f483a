import { cycleOf, filesNamed, transactionRead } from '../chains/reads.ts';
import { planTransaction as planChain } from '../chains/chain.ts';
import { resultFile } from '../chains/result-file.ts';
import { type Catalog, type DataFile } from '../columns/catalog.ts';
import { type Diagnostic, FanfoldError } from '../diagnostics/diagnostic.ts';
import { type FileSpec } from '../document/file-schema.ts';
import { type NotebookDocument, type TransactionSpec } from '../document/schema.ts';
import { unlessFaulty } from '../drift/survey.ts';
import { type Result } from '../engine/result.ts';
import { runPlan, type RunSettings } from '../engine/run.ts';
import { named } from '../language/names.ts';
import { planTransaction } from '../planning/plan-transaction.ts';
import { type Plan, type Step } from '../planning/plan.ts';
import { hasQuery, openQuery } from '../planning/query.ts';
import { valueText } from '../values/value.ts';
import { dummyFiles } from './records.ts';
import { shapesOf, type Source } from './shapes.ts';
import { dummyValue } from './values.ts';

export interface DummyRun {
  /** Both are missing if there is an error. */
  readonly plan?: Plan;
  readonly result?: Result;
  /** The made-up files, by name. */
  readonly files?: ReadonlyMap<string, DataFile>;
  /** Only those of the transaction itself: what made-up values cause is nobody's concern. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Amounts shrink until no calculation overflows. */
const DIGITS = [3, 2, 1];

async function fieldsOf(opening: () => Promise<DataFile>): Promise<Source['file']> {
  const read = async (): Promise<Source['file']> => {
    const file = await opening();
    const { groups, derived, names } = file;
    return names.length ? { groups, derived, fields: (await file.read(names)).fields } : undefined;
  };
  return unlessFaulty(read());
}

async function sourceOf(name: string, spec: FileSpec, catalog: Catalog, asking?: TransactionSpec): Promise<Source> {
  if (asking) {
    const file = await fieldsOf(async () => openQuery(await catalog.open(name, spec), asking, undefined));
    return { name, spec: {}, file };
  }
  // A record layout tells the fields without any data.
  const bare = (spec.copybook ?? spec.ddm) !== undefined && { ...spec, path: undefined, csv: '' };
  const file = await fieldsOf(() => catalog.open(name, spec));
  return { name, spec, file: file ?? (bare ? await fieldsOf(() => catalog.open(name, bare)) : undefined) };
}

/** Made-up values would rarely pass a selection, so nothing drops a record. */
function keepingAll(steps: readonly Step[]): Step[] {
  return steps.flatMap((step): Step[] => {
    if (step.step === 'lookup') return [{ ...step, required: false }];
    if (step.step !== 'calculate') return step.step === 'select' ? [] : [step];
    const statements = step.statements
      .filter(({ op }) => op !== 'reject' && op !== 'stop')
      .map((each) => (each.op === 'lookup' ? { ...each, join: { ...each.join, required: false } } : each));
    return statements.length ? [{ ...step, statements }] : [];
  });
}

function inputsOf({ inputs }: Plan, given: Readonly<Record<string, string>> = {}): Record<string, string> {
  const texts = inputs.flatMap(({ name, format, initial }) => {
    const typed = named(name, Object.entries(given), ([key]) => key).at(0)?.[1];
    if (typed === undefined && initial !== undefined) return [];
    return [[name, typed ?? valueText(dummyValue({ name, format, digits: 1 }, 0), format)] as const];
  });
  return Object.fromEntries(texts);
}

/** Made-up records are stored nowhere, so maintenance lists its form's fields, and a destination is left out. */
function asReport(spec: TransactionSpec): TransactionSpec {
  if (!spec.maintenance) return { ...spec, destination: undefined, log: undefined };
  const worksheet = spec.worksheet?.map((row) => ({ ...row, required: false, copyForward: false, displayOnly: false }));
  return { ...spec, worksheet, maintenance: undefined, log: undefined };
}

async function runOn(
  sources: readonly Source[],
  document: NotebookDocument,
  index: number,
  catalog: Catalog,
  settings: RunSettings,
): Promise<DummyRun> {
  const spec = { ...asReport(document.transactions[index]), sql: undefined, exits: undefined };
  const shapes = shapesOf(sources, spec);
  const entries = sources.map(({ name, spec: { descriptors } }) => [name, { descriptors }] as const);
  const own = {
    ...document,
    files: Object.fromEntries(entries),
    transactions: document.transactions.with(index, spec),
  };
  let diagnostics: readonly Diagnostic[] = [];
  for (const digits of DIGITS) {
    const files = new Map(dummyFiles(shapes, spec, digits).map((file, i) => [shapes[i].name, file]));
    const open: Catalog['open'] = (name) => Promise.resolve(files.get(name) as DataFile);
    const planning = await planTransaction(own, index, Object.assign(Object.create(catalog) as Catalog, { open }));
    if (!planning.plan) return planning;
    const plan = { ...planning.plan, steps: keepingAll(planning.plan.steps), allowance: undefined };
    try {
      const result = await runPlan(plan, { ...settings, changes: [], inputs: inputsOf(plan, settings.inputs) });
      return { plan, result, files, diagnostics: planning.diagnostics.filter(({ path }) => path?.[0] !== 'files') };
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      diagnostics = thrown.diagnostics.map((each) => ({ ...each, message: `On dummy data: ${each.message}` }));
    }
  }
  return { diagnostics };
}

/** Runs a transaction on made-up records: the TEST command. Of its files, only the fields are used, if they have any. */
export async function runOnDummyData(
  document: NotebookDocument,
  index: number,
  catalog: Catalog,
  settings: RunSettings,
  earlier = new Map<number, DummyRun>(),
): Promise<DummyRun> {
  const spec = document.transactions[index];
  const sources: Source[] = [];
  for (const written of cycleOf(document, index) ? [] : filesNamed(document, index)) {
    const [at, name] = [transactionRead(document, written), named(written, Object.keys(document.files), String).at(0)];
    if (at !== undefined) {
      const run = earlier.get(at) ?? (await runOnDummyData(document, at, catalog, settings, earlier));
      earlier.set(at, run);
      const { plan, result, diagnostics } = run;
      if (!plan || !result) return { diagnostics };
      const file = await fieldsOf(() => Promise.resolve(resultFile(plan, result)));
      sources.push({ name: plan.transaction, spec: {}, file });
    } else if (name !== undefined) {
      const asking = !sources.length && hasQuery(spec) ? spec : undefined;
      sources.push(await sourceOf(name, document.files[name], catalog, asking));
    }
  }
  // Planning has the words for a cycle, and for a file that is not there.
  if (sources.length < filesNamed(document, index).length)
    return { diagnostics: (await planChain(document, index, catalog)).diagnostics };
  return runOn(sources, document, index, catalog, settings);
}
