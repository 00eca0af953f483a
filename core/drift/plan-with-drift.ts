import { directReads } from '../chains/reads.ts';
import { type Catalog } from '../columns/catalog.ts';
import { type Diagnostic, isError } from '../diagnostics/diagnostic.ts';
import { named } from '../language/names.ts';
import { type Planning, planTransaction } from '../planning/plan-transaction.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { retypingOf } from './compare.ts';
import { type Drift, type FieldUse, IMPACTS } from './drift.ts';
import { memoryOf, memoryText, parseMemory } from './memory.ts';
import { likelyRenames } from './renames.ts';
import { driftDiagnostic } from './status.ts';
import { Survey, unlessFaulty } from './survey.ts';
import { type Use, usesOf } from './uses.ts';

/** How one open file differs from its memory, in the fields that a transaction needs. */
async function driftsOf(
  document: NotebookDocument,
  transaction: string,
  survey: Survey,
  file: string,
  uses: readonly Use[],
): Promise<Drift[]> {
  const [names, missing] = [survey.files.get(file)?.names ?? [], survey.missing(file)];
  const own = (field: string): Use[] => uses.filter((use) => use.field === field);
  const isNeeded = (field: string): boolean => own(field).some((use) => use.transaction === transaction);
  const places = (field: string): FieldUse[] => {
    const declarations = survey.declarations(file, field);
    // Where the notebook says how a descriptor is made, that is the place to mend.
    const isDeclared = declarations.some(({ part }) => part === 'descriptors');
    const direct = own(field).filter(({ indirect }) => !indirect || !isDeclared);
    return [...direct.map(({ transaction, part, path, span }) => ({ transaction, part, path, span })), ...declarations];
  };

  const drifts: Drift[] = [];
  const known = new Set<string | undefined>();
  for (const [field, memory] of Object.entries(document.files[file].remembered ?? {})) {
    const name = named(field, names, String).at(0);
    const now = survey.field(file, field);
    known.add(name);
    if (name === undefined || !now || !isNeeded(name) || survey.declaresFormat(file, name)) continue;
    const assigned = own(name).some((use) => use.assigned && use.transaction === transaction);
    const retyping = retypingOf(memory, now, assigned);
    const formats = { was: memoryText(memory), now: memoryText(memoryOf(now.field)) };
    if (retyping) drifts.push({ file, field, change: 'retyped', ...retyping, ...formats, uses: places(name) });
  }

  const needed = [...missing].filter(([field]) => isNeeded(field) || survey.declarations(file, field).length);
  if (!needed.length) return drifts;
  const unused = names.filter((name) => !known.has(name) && !places(name).length);
  const renames = await likelyRenames(survey, file, missing, unused);
  for (const [field, memory] of needed) {
    const [was, rename] = [memoryText(memory), renames.get(field)];
    drifts.push({ file, field, change: 'missing', impact: 'stops', was, rename, uses: places(field) });
  }
  return drifts;
}

/** A retyped field stops the report if there is an error that its old format would not give. */
async function withStops(
  drifts: readonly Drift[],
  survey: Survey,
  plan: (catalog: Catalog) => Promise<Planning>,
): Promise<Drift[]> {
  const retyped = drifts.filter(({ change }) => change === 'retyped');
  const errorsIfOnly = async (changed?: Drift): Promise<string[]> => {
    const catalog = survey.catalog((file, name) => {
      const drift = retyped.find((each) => each.file === file && survey.field(file, each.field)?.field.name === name);
      return drift && drift !== changed ? parseMemory(drift.was) : undefined;
    });
    return (await plan(catalog)).diagnostics
      .filter(isError)
      .map(({ code, path, span }) => JSON.stringify([code, path, span]));
  };
  const anyway = retyped.length ? await errorsIfOnly() : [];
  const judged: Drift[] = [];
  for (const drift of drifts) {
    const stops = retyped.includes(drift) && (await errorsIfOnly(drift)).some((each) => !anyway.includes(each));
    judged.push(stops ? { ...drift, impact: 'stops' } : drift);
  }
  return judged;
}

function isExplained({ code, path, span }: Diagnostic, { change, uses }: Drift): boolean {
  const isHere = (use: FieldUse): boolean => use.path.join() === path?.join() && use.span?.from === span?.from;
  return code === 'unknown-field' && change === 'missing' && uses.some(isHere);
}

/** Looks at the fields that a transaction names and gets through another, which lists all that its files have. */
async function readHandedOn(document: NotebookDocument, index: number, survey: Survey): Promise<void> {
  if (!directReads(document, index).length) return;
  const remembered = (file: string): { names: string[] } => ({
    names: Object.keys(document.files[file].remembered ?? {}),
  });
  const unread = usesOf(document, remembered, [index]).uses.filter(({ file, field }) => !survey.field(file, field));
  for (const file of new Set(unread.map((use) => use.file))) {
    await unlessFaulty(survey.read(file, []));
    const names = survey.files.get(file)?.names ?? [];
    const wanted = unread.flatMap((use) => (use.file === file ? named(use.field, names, String).slice(0, 1) : []));
    if (wanted.length) await survey.read(file, [...new Set(wanted)]);
  }
}

/** Plans a transaction, and compares the fields that it uses with what the notebook remembers of them. */
export const planWithDrift: typeof planTransaction = async (document, index, catalog, ...rest) => {
  if (!Object.values(document.files).some((file) => file.remembered))
    return planTransaction(document, index, catalog, ...rest);
  const survey = new Survey(document, catalog);
  const planning = await planTransaction(document, index, survey.catalog(), ...rest);
  await readHandedOn(document, index, survey);
  const { uses } = usesOf(document, survey.namesOf);
  let drifts: Drift[] = [];
  for (const file of survey.files.keys()) {
    const own = uses.filter((use) => use.file === file);
    drifts.push(...(await driftsOf(document, document.transactions[index].name, survey, file, own)));
  }
  if (!planning.plan)
    drifts = await withStops(drifts, survey, (other) => planTransaction(document, index, other, ...rest));

  const diagnostics = [
    ...drifts.sort((a, b) => IMPACTS.indexOf(a.impact) - IMPACTS.indexOf(b.impact)).map(driftDiagnostic),
    ...planning.diagnostics.filter((each) => !drifts.some((drift) => isExplained(each, drift))),
  ];
  if (!planning.plan || diagnostics.some(isError)) return { diagnostics };
  // What is harmless shows in a check, but must not end a strict run.
  const warnings = diagnostics.filter(({ drift }) => drift?.impact !== 'harmless');
  return { plan: { ...planning.plan, warnings }, diagnostics };
};
