// What a service takes and gives, found without running it.
import {
  Chain,
  chainOf,
  FanfoldError,
  fault,
  type Format,
  formatName,
  idleResult,
  isDecimal,
  kindOf,
  locating,
  nameKey,
  type NotebookDocument,
  type Plan,
  refuseForbidden,
  tableOf,
  transactionIndex,
  valueText,
} from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { databaseSources } from '../databases/connections.ts';
import { type Run } from '../runs/run-notebook.ts';

/** How JSON holds a value. `unknown` is for a column in which the data has no value yet. */
export type ValueType = 'text' | 'binary' | 'decimal' | 'integer' | 'float' | 'date' | 'time' | 'unknown';

interface Member {
  readonly name: string;
  readonly heading?: string;
  readonly format: string;
  readonly type: ValueType;
}

export interface ServiceInput extends Member {
  readonly required: boolean;
  /** As data; '' is empty. Missing too if the transactions of a chain have different ones. */
  readonly initial?: string;
}

export interface ServiceField extends Member {
  readonly dimensions: number;
}

export interface Service {
  readonly transaction: string;
  readonly title: string;
  readonly note?: string;
  readonly inputs: readonly ServiceInput[];
  readonly fields: readonly ServiceField[];
}

/** Where a service is. A notebook file has no library yet. */
export interface ServicePlace {
  readonly server?: string;
  readonly library?: string;
  readonly notebook: string;
  /** Set if callers keep to this one. */
  readonly version?: number;
}

export function valueType(format: Format): ValueType {
  const kind = kindOf(format);
  return kind !== 'exact' ? kind : isDecimal(format) ? 'decimal' : 'integer';
}

export function isNumber(type: ValueType): boolean {
  return type === 'integer' || type === 'float';
}

/** Ask it of the user's profile before anything is read, and of the plan, which knows the files' profiles too. */
export function refuseUnallowed(held: Pick<Plan, 'allowance'>): void {
  refuseForbidden(held, 'dataServices');
  refuseForbidden(held, 'json');
}

/** The place of the run's transaction, if it can be a service for this user. */
export function serviceIndex({ notebook: { document }, transaction, sources: { profile } }: Run): number {
  const index = transactionIndex(document, transaction);
  refuseUnallowed({ allowance: profile && { profile, files: [] } });
  const { name, maintenance } = document.transactions[index];
  if (maintenance === undefined) return index;
  const message = `${name} is a maintenance transaction, and a data service only reads. Use the route apply.`;
  throw fault('not-available', message, { path: ['transactions', index, 'maintenance'] });
}

function inputsOf(document: NotebookDocument, plans: ReadonlyMap<number, Plan>): ServiceInput[] {
  const inputs = new Map<string, ServiceInput>();
  for (const [index, plan] of plans) {
    for (const { name, format, initial: value } of plan.inputs) {
      const { heading } = document.transactions[index].worksheet?.find(({ field }) => field === name) ?? {};
      const initial = value === undefined ? undefined : valueText(value, format);
      const earlier = inputs.get(nameKey(name));
      // One value goes to all of that name, so it may be left out only if each has a default.
      inputs.set(nameKey(name), {
        name,
        heading: heading ?? earlier?.heading,
        format: formatName(format),
        type: valueType(format),
        required: initial === undefined || Boolean(earlier?.required),
        initial: !earlier || earlier.initial === initial ? initial : undefined,
      });
    }
  }
  return [...inputs.values()];
}

async function fieldsOf(plan: Plan): Promise<ServiceField[]> {
  const formless = new Set(plan.fields.flatMap(({ slot, output }) => (slot.origin === 'unknown' ? output.name : [])));
  const fields = tableOf(await idleResult(plan)).columns.map(
    ({ name, field, format, role, offsets }): ServiceField => ({
      name,
      heading: field.heading === field.name ? undefined : field.heading,
      format: formatName(format),
      type: formless.has(field.name) && role !== 'CNT' && role !== 'NCNT' ? 'unknown' : valueType(format),
      dimensions: offsets?.length ?? 0,
    }),
  );
  // Of two members with one name, JSON keeps the last.
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}

/** If the run has inputs, SQL finds the records that its columns' formats are inferred from. */
export function serviceOf(run: Run): Promise<Service> {
  const { notebook, sources, inputs = {} } = run;
  const { document } = notebook;
  return locating(notebook, async () => {
    const index = serviceIndex(run);
    const catalog = createCatalog(document, { databases: databaseSources(), ...sources });
    const chain = new Chain(document, catalog, { inputs: Object.keys(inputs).length ? inputs : undefined });
    const { plan, diagnostics } = await chain.plan(index);
    if (!plan) throw new FanfoldError(diagnostics);
    refuseUnallowed(plan);
    const plans = new Map<number, Plan>();
    for (const at of [...chainOf(document, index), index]) plans.set(at, (await chain.plan(at)).plan as Plan);
    return {
      transaction: plan.transaction,
      title: plan.title,
      note: document.transactions[index].note,
      inputs: inputsOf(document, plans),
      fields: await fieldsOf(plan),
    };
  });
}
