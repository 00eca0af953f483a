import { checkSending } from '../burst/check.ts';
import { checkDisclosure } from '../burst/disclosure.ts';
import { checkChart } from '../charts/check.ts';
import { type Catalog, type Progress } from '../columns/catalog.ts';
import { type Diagnostic, error, isError, type Path } from '../diagnostics/diagnostic.ts';
import { type NotebookDocument, type TransactionSpec } from '../document/schema.ts';
import { checkCarrying } from '../exits/carrying.ts';
import { checkExits } from '../exits/check.ts';
import { explainDefaultExits } from '../exits/defaults.ts';
import { parseCalculation, parseLogic, parseSelection } from '../language/parse-editors.ts';
import { tokenize } from '../language/tokens.ts';
import { checkLayout } from '../layout/check.ts';
import { checkLetter } from '../letters/check.ts';
import { checkDestination } from '../maintenance/check-destination.ts';
import { checkWritingKeys } from '../maintenance/check-keys.ts';
import { checkMaintenance } from '../maintenance/check.ts';
import { definitionOf } from '../maintenance/digest.ts';
import { reportFields } from '../maintenance/report-fields.ts';
import { checkAccess } from '../profiles/check-access.ts';
import { openAllowed } from '../profiles/open-allowed.ts';
import { checkTabular } from '../tabular/check.ts';
import { Checker } from './checker.ts';
import { nameJoins } from './joins.ts';
import { withLegacyDefaults, withLegacyZeros } from './legacy.ts';
import { otherMentions } from './mentions.ts';
import { narrowingOf } from './narrowing.ts';
import { type Plan } from './plan.ts';
import { type GivenInputs, hasQuery } from './query.ts';
import { type CheckReport, typeOf } from './report-type.ts';
import { type Entry, namesIn, Scope } from './scope.ts';
import { readFiles } from './sources.ts';
import { lastSelectedFile, Stages } from './stages.ts';
import { defineUserFields } from './user-fields.ts';
import { type NamedRow, nameRows, withDefaultColumns } from './worksheet-rows.ts';
import { checkWorksheet, noteOccurrences } from './worksheet.ts';

/** A plan, or at least one error. Warnings come with either. */
export interface Planning {
  readonly plan?: Plan;
  readonly diagnostics: readonly Diagnostic[];
}

const checkList: CheckReport = ({ checker, rows }) => checkWorksheet(checker, rows);
const REPORT_TYPES = { list: checkList, vertical: checkList, tabular: checkTabular, letter: checkLetter };

function rowsOf(scope: Scope, spec: TransactionSpec, path: Path, diagnostics: Diagnostic[]): NamedRow[] {
  const rows = spec.worksheet ?? [];
  const named = nameRows(scope, rows, [...path, 'worksheet'], diagnostics);
  if (REPORT_TYPES[typeOf(spec)] !== checkList) return named;
  const summary = spec.level === 'summary';
  if (summary && !rows.some((row) => row.sort?.control || row.functions)) {
    const message = 'A summary prints only the breaks. Give a field sort: C1, or functions such as [SUM].';
    diagnostics.push(error('empty-report', message, { path: [...path, 'level'] }));
  }
  return rows.some((row) => row.seq) ? named : withDefaultColumns(scope, named, summary, path);
}

/** The selection as the title shows it. */
function oneLine(text: string): string {
  const tokens = tokenize(text).tokens.filter(({ kind }) => kind !== 'comment' && kind !== 'end');
  return tokens.map(({ from, to }, i) => (i && tokens[i - 1].to < from ? ' ' : '') + text.slice(from, to)).join('');
}

/**
 * Checks a transaction against its files. Names are resolved first, so that only the columns in use are read. A database
 * picks its records by `inputs`, so the plan is then for a run with these alone; without them, `sql` finds no record.
 */
export async function planTransaction(
  document: NotebookDocument,
  index: number,
  catalog: Catalog,
  onProgress?: (progress: Progress) => void,
  inputs?: GivenInputs,
): Promise<Planning> {
  const [written, path] = [document.transactions[index], ['transactions', index]];
  const parsed = {
    selection: parseSelection(written.selection ?? ''),
    calculation: parseCalculation(written.calculation ?? ''),
    logic: parseLogic(written.logic ?? ''),
  };
  const diagnostics = Object.entries(parsed).flatMap(([key, editor]) =>
    editor.diagnostics.map((each): Diagnostic => ({ ...each, path: [...path, key] })),
  );
  const misplaced = checkWritingKeys(written, path);
  diagnostics.push(...misplaced);
  if (misplaced.length && written.maintenance) return { diagnostics };

  const opening = await openAllowed(document, index, catalog, diagnostics, inputs);
  if (!opening) return { diagnostics };
  const { opened, allowance } = opening;
  const spec = { ...opening.spec, exits: written.exits ?? opened[0].data.exits?.slice() };
  const [worksheet, options] = [spec.worksheet ?? [], withLegacyDefaults(spec.options ?? {})];
  const scope = new Scope(
    opened.map(({ name, data: { names, groups, descriptors } }) => ({ name, names, groups, descriptors })),
    worksheet.flatMap((row) => (row.define ? [row.field] : [])),
  );
  const namedJoins = nameJoins(scope, spec, path, diagnostics);
  const rows = rowsOf(scope, spec, path, diagnostics);
  const mentions = [
    ...namesIn(parsed),
    ...otherMentions(spec, path),
    ...worksheet.flatMap(({ of }) => (of === undefined ? [] : [{ name: of }])),
  ];
  const used = new Set<Entry>([...rows.map(({ entry }) => entry), ...namedJoins.flatMap(({ from, to }) => [from, to])]);
  for (const found of mentions.map((mention) => scope.resolve(mention))) if (!('severity' in found)) used.add(found);
  const narrowing = narrowingOf(spec, parsed.selection.statements.at(0), scope, inputs);
  const read = await readFiles(opened, scope, used, diagnostics, onProgress, narrowing);
  if (!read) return { diagnostics };

  const slots = new Map([...read.slots].map(([entry, slot]) => [entry, withLegacyZeros(slot, options)]));
  const checker = new Checker(scope, slots, options, diagnostics);
  const context = { checker, spec, path, rows };
  defineUserFields(checker, worksheet, [...path, 'worksheet']);
  noteOccurrences(checker, rows);
  const lastEarlyFile = lastSelectedFile(context, parsed);
  Object.assign(checker.flattening, { lastEarlyFile, part: 'stages' });
  const stages = new Stages(context, parsed, await checkExits(context, catalog.exits));
  stages.check(namedJoins, lastEarlyFile);
  const typed = await REPORT_TYPES[typeOf(spec)](context);
  const designed = typed && (await checkLayout(context, typed, catalog));
  const charted = designed && (await checkChart(context, designed));
  const report = charted && checkSending(context, charted);
  const reportSteps = stages.finish(report?.keys ?? [], ({ level }) => {
    const row = rows.find((each) => each.row.sort?.level === level);
    return { path: row ? [...row.path, 'sort'] : [...path, 'options', 'sequence'] };
  });
  const [{ changeable }] = opened;
  const maintenance =
    spec.maintenance &&
    changeable &&
    report &&
    checkMaintenance(context, spec.maintenance, changeable, stages.phases(), report.fields);
  const steps = maintenance
    ? [...maintenance.finding, ...maintenance.changing, ...maintenance.afterwards]
    : reportSteps;
  checkCarrying(checker, steps);
  if (report) checkDisclosure(context, report, steps, parsed);
  if (!written.exits) explainDefaultExits(diagnostics, path, opened[0].name);
  if (allowance && !diagnostics.some(isError))
    diagnostics.push(...checkAccess(allowance, context, opened, parsed.selection.statements.at(0), steps));
  if (!report || diagnostics.some(isError)) return { diagnostics };

  const { fields, finish } = report;
  const selection = steps.some(({ step }) => step === 'select');
  const constants = [...checker.slots.values()].filter((slot) => slot.source === 'user' || slot.source === 'system');
  const userFile = spec.destination?.userFile;
  const plan: Plan = {
    transaction: spec.name,
    path,
    title: spec.title ?? document.title ?? spec.name,
    selection: [hasQuery(spec) && 'by SQL', selection && oneLine(spec.selection ?? '')].filter(Boolean).join(', then '),
    type: typeOf(spec),
    summary: spec.level === 'summary',
    options,
    primary: read.files[0],
    inputs: constants.filter((slot) => slot.source === 'user').filter((slot) => slot.input),
    constants,
    steps,
    fields: maintenance ? reportFields(maintenance, fields, path) : fields,
    finish,
    maintenance,
    destination:
      userFile === undefined
        ? undefined
        : {
            ...spec.destination,
            userFile,
            log: spec.log,
            write: catalog.writeUserFile,
            definition: definitionOf(written),
          },
    allowance,
    warnings: diagnostics,
  };
  const refused = await checkDestination(plan);
  return refused.length ? { diagnostics: [...diagnostics, ...refused] } : { plan, diagnostics };
}
