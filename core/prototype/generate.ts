import { Chain } from '../chains/chain.ts';
import { chainOf } from '../chains/reads.ts';
import { type Catalog } from '../columns/catalog.ts';
import { type Diagnostic, FanfoldError, fault, warning } from '../diagnostics/diagnostic.ts';
import { listed } from '../diagnostics/wording.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { KEY_OF } from '../document/source.ts';
import { type Plan } from '../planning/plan.ts';
import { refuseForbidden } from '../profiles/allowance.ts';
import { kebabCase } from './names.ts';
import { programText } from './program.ts';

export interface ProgramSettings {
  /** The way from the program's folder to the one that the notebook's paths start in. */
  readonly folder?: string;
  /** The way from the program's folder to the exits. */
  readonly exits?: string;
  /** The name of the program's file, if it is known. */
  readonly name?: string;
  /** With these, or their defaults, SQL finds the records that its columns' formats are inferred from. */
  readonly inputs?: Readonly<Record<string, string>>;
}

export interface Program {
  /** A name for its file, such as `by-country.ts`. */
  readonly name: string;
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}

function refuseOtherTypes({ transaction, type, path, maintenance }: Plan, document: NotebookDocument): void {
  if (maintenance) {
    const message = `${transaction} is a maintenance transaction, and a program only reads. A job can call fanfold apply.`;
    throw fault('not-available', message, { path: [...path, 'maintenance'] });
  }
  if (type !== 'tabular' && type !== 'letter') return;
  const [what, instead] =
    type === 'tabular'
      ? ['a tabular report', 'A summary with a control break on each of its fields has the same figures']
      : ['a letter', 'With type: list, it gives the records that the letters are made from'];
  const key = document.transactions[path[1] as number].type ? 'type' : type;
  const message = `${transaction} is ${what}, and a program can be written only for a list or a summary. ${instead}.`;
  throw fault('not-available', message, { path: [...path, key] });
}

/** A program's report has the standard layout. */
function leftOut({ path }: Plan, document: NotebookDocument): Diagnostic[] {
  const spec = document.transactions[path[1] as number];
  const messages = {
    layout: 'The program prints its figures in the standard layout, without this one.',
    chart: 'The program prints its figures without the chart.',
    burst: 'The program prints one report, and does not burst it.',
    destination: `The program prints its report, and ${spec.destination?.userFile ? 'writes no user file' : 'sends it nowhere'}.`,
  };
  return (['layout', 'chart', 'burst', 'destination'] as const)
    .filter((key) => spec[key])
    .map((key) => warning('not-generated', messages[key], { path: [...path, key, KEY_OF] }));
}

/** Notes the columns without a single value, which planning takes to be always empty. */
function noting(catalog: Catalog, formless: Map<string, Set<string>>): Catalog {
  const open: Catalog['open'] = async (name, spec) => {
    const file = await catalog.open(name, spec);
    const read: typeof file.read = async (...given) => {
      const records = await file.read(...given);
      for (const field of records.fields)
        if (field.origin === 'unknown') formless.set(name, (formless.get(name) ?? new Set<string>()).add(field.name));
      return records;
    };
    return { ...file, read };
  };
  return Object.assign(Object.create(catalog) as Catalog, { open });
}

export async function generate(
  document: NotebookDocument,
  index: number,
  catalog: Catalog,
  settings: ProgramSettings = {},
): Promise<Program> {
  refuseForbidden({ allowance: catalog.profile && { profile: catalog.profile, files: [] } }, 'prototypes');
  const formless = new Map<string, Set<string>>();
  const chain = new Chain(document, noting(catalog, formless), { inputs: settings.inputs ?? {} });
  const { plan, diagnostics } = await chain.plan(index);
  if (!plan) throw new FanfoldError(diagnostics);
  refuseForbidden(plan, 'prototypes');
  const plans: Plan[] = [];
  for (const at of chainOf(document, index)) plans.push((await chain.plan(at)).plan as Plan);
  for (const each of [plan, ...plans]) refuseOtherTypes(each, document);

  const name = settings.name ?? `${kebabCase(plan.transaction)}.ts`;
  const unknown = [...formless].map(([file, fields]) => {
    const message = `${file} has no value in ${listed([...fields], 'or')}, so the program cannot know the format, and may treat it as always empty. Declare it under the file's fields.`;
    return warning('unknown-format', message, { path: ['files', file] });
  });
  return {
    name,
    text: programText(document, [...plans, plan], { ...settings, name }),
    warnings: [...plan.warnings, ...unknown, ...leftOut(plan, document)],
  };
}
