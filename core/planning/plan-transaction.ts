import { type Catalog, type Progress } from '../columns/catalog.ts';
import { type Diagnostic, error, isError, type Path } from '../diagnostics/diagnostic.ts';
import { type NotebookDocument, type TransactionSpec } from '../document/schema.ts';
import { checkExits } from '../exits/check.ts';
import { parseCalculation, parseLogic, parseSelection } from '../language/parse-editors.ts';
import { tokenize } from '../language/tokens.ts';
import { checkLetter } from '../letters/check.ts';
import { checkTabular } from '../tabular/check.ts';
import { Checker } from './checker.ts';
import { checkSelection } from './conditions.ts';
import { type Editor } from './expressions.ts';
import { checkJoin, type JoinStep, nameJoins } from './joins.ts';
import { otherMentions } from './mentions.ts';
import { narrowingOf } from './narrowing.ts';
import { type Plan, type Step } from './plan.ts';
import { type GivenInputs, hasQuery } from './query.ts';
import { type CheckReport } from './report-type.ts';
import { type Entry, namesIn, Scope } from './scope.ts';
import { openFiles, readFiles } from './sources.ts';
import { checkCalculation, checkLogic } from './statements.ts';
import { defineUserFields } from './user-fields.ts';
import { slotsRead } from './walk.ts';
import { checkWorksheet, type NamedRow, withDefaultColumns } from './worksheet.ts';

/** A plan, or at least one error. Warnings come with either. */
export interface Planning {
  readonly plan?: Plan;
  readonly diagnostics: readonly Diagnostic[];
}

const checkList: CheckReport = ({ checker, rows }) => checkWorksheet(checker, rows);
const REPORT_TYPES = { list: checkList, vertical: checkList, tabular: checkTabular, letter: checkLetter };

/** A transaction that describes a table or a letter needs no `type` to say so. */
function typeOf({ type, tabular, letter }: TransactionSpec): Plan['type'] {
  return type ?? (tabular ? 'tabular' : letter ? 'letter' : 'list');
}

function nameRows(scope: Scope, spec: TransactionSpec, path: Path, diagnostics: Diagnostic[]): NamedRow[] {
  const rows = spec.worksheet ?? [];
  const userEntries = scope.entries.filter((entry) => entry.file === undefined).values();
  const named = rows.flatMap((row, i) => {
    const rowPath = [...path, 'worksheet', i];
    const hint = 'To make it a user field, give it a format, as in define: N9.2.';
    const entry =
      (row.define && userEntries.next().value) ?? scope.resolve({ name: row.field, path: [...rowPath, 'field'], hint });
    if (!('severity' in entry)) return [{ row, entry, path: rowPath }];
    diagnostics.push(entry);
    return [];
  });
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

/** The selection follows the link and only those lookups that it needs, so the others see fewer records. */
function withSelection(joins: readonly JoinStep[], select: Extract<Step, { step: 'select' }>): Step[] {
  const files = new Set(slotsRead(select.condition).map((slot) => slot.source === 'file' && slot.file));
  const at = joins.findLastIndex((join) => join.step === 'link' || files.has(join.file)) + 1;
  return [...joins.slice(0, at), select, ...joins.slice(at)];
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
  const [spec, path] = [document.transactions[index], ['transactions', index]];
  const { worksheet = [], options = {} } = spec;
  const parsed = {
    selection: parseSelection(spec.selection ?? ''),
    calculation: parseCalculation(spec.calculation ?? ''),
    logic: parseLogic(spec.logic ?? ''),
  };
  const diagnostics = Object.entries(parsed).flatMap(([key, editor]) =>
    editor.diagnostics.map((each): Diagnostic => ({ ...each, path: [...path, key] })),
  );

  const opened = await openFiles(document, index, catalog, diagnostics, inputs);
  if (!opened) return { diagnostics };
  const scope = new Scope(
    opened,
    worksheet.flatMap((row) => (row.define ? [row.field] : [])),
  );
  const namedJoins = nameJoins(scope, spec, path, diagnostics);
  const rows = nameRows(scope, spec, path, diagnostics);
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

  const checker = new Checker(scope, read.slots, options, diagnostics);
  const editor = (key: keyof typeof parsed): Editor => ({
    checker,
    path: [...path, key],
    text: spec[key] ?? '',
    isSelection: key === 'selection',
  });
  defineUserFields(checker, worksheet, [...path, 'worksheet']);
  const [selection] = parsed.selection.statements.map((syntax) => checkSelection(editor('selection'), syntax));
  const statements = [
    ...checkCalculation(editor('calculation'), parsed.calculation.statements),
    ...checkLogic(editor('logic'), parsed.logic.statements),
  ];
  const joins = namedJoins.flatMap((join) => checkJoin(checker, join) ?? []);
  const context = { checker, spec, path, rows };
  const exits = await checkExits(context, catalog.exits);
  const report = REPORT_TYPES[typeOf(spec)](context);
  if (!report || diagnostics.some(isError)) return { diagnostics };
  const { fields, keys, finish } = report;
  const at = (...places: number[]): Step[] => places.flatMap((place) => exits.filter((exit) => exit.place === place));

  const steps: Step[] = selection ? withSelection(joins, { step: 'select', ...selection }) : joins;
  steps.unshift(...at(1, 2, 3));
  steps.splice(steps.findLastIndex(({ step }) => step !== 'lookup') + 1, 0, ...at(4));
  if (statements.length) steps.push({ step: 'calculate', statements });
  steps.push(...at(5));
  if (keys.length) steps.push({ step: 'sort', keys });
  steps.push(...at(6, 7, 8, 9, 10));
  const constants = [...checker.slots.values()].filter((slot) => slot.source === 'user' || slot.source === 'system');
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
    fields,
    finish,
    warnings: diagnostics,
  };
  return { plan, diagnostics };
}
