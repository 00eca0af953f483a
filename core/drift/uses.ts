import { type NotebookDocument } from '../document/schema.ts';
import { named } from '../language/names.ts';
import { parseCalculation, parseLogic, parseSelection } from '../language/parse-editors.ts';
import { nameJoins } from '../planning/joins.ts';
import { type Mention, namesIn, Scope } from '../planning/scope.ts';
import { joinSpecs } from '../planning/sources.ts';
import { type FieldUse } from './drift.ts';

export interface Use extends FieldUse {
  readonly file: string;
  readonly field: string;
  /** The calculation or the logic gives it a value here. */
  readonly assigned: boolean;
}

/**
 * Every place where the transactions name a field of a file. They are not `complete` if some name means nothing, or
 * some statement does not parse.
 */
export function usesOf(
  document: NotebookDocument,
  namesOf: (file: string) => readonly string[],
): { uses: Use[]; complete: boolean } {
  const uses: Use[] = [];
  let complete = true;
  for (const [index, spec] of document.transactions.entries()) {
    const [base, rows] = [['transactions', index], spec.worksheet ?? []];
    const joins = joinSpecs(spec, base);
    // The columns of a query are its own, and not those of its file.
    const isQuery = 'sql' in spec && Boolean(spec.sql);
    const files = [spec, ...joins].map(({ file }, i) => {
      const name = named(file, Object.keys(document.files), String).at(0);
      return { name: name ?? file, names: name === undefined || (isQuery && !i) ? [] : namesOf(name) };
    });
    const scope = new Scope(
      files,
      rows.flatMap((row) => (row.define ? [row.field] : [])),
    );
    const add = (part: Use['part'], rest: (string | number)[], mention: Mention, assigned = false): void => {
      const found = scope.resolve(mention);
      if ('severity' in found) complete &&= isQuery;
      else if (found.file !== undefined) {
        const place = { transaction: spec.name, part, path: [...base, part, ...rest], span: mention.span };
        uses.push({ ...place, file: files[found.file].name, field: found.name, assigned });
      }
    };

    nameJoins(scope, spec, base, []);
    joins.forEach(({ step, path, from, to }, i) => {
      const part = step === 'link' ? step : 'lookups';
      add(part, [...path.slice(3), 'from'], { name: from, among: ({ file = 0 }) => file <= i });
      add(part, [...path.slice(3), 'to'], { name: to, among: ({ file }) => file === i + 1 });
    });
    rows.forEach(({ field, define, of }, i) => {
      if (!define) add('worksheet', [i, 'field'], { name: field });
      if (of !== undefined) add('worksheet', [i, 'of'], { name: of });
    });
    const editors = {
      selection: parseSelection(spec.selection ?? ''),
      calculation: parseCalculation(spec.calculation ?? ''),
      logic: parseLogic(spec.logic ?? ''),
    };
    const assignments = [
      ...editors.calculation.statements,
      ...editors.logic.statements.flatMap(({ then, otherwise }) => [...then, ...otherwise]),
    ];
    const targets = new Set<unknown>(assignments.map(({ target }) => target.span));
    for (const part of ['selection', 'calculation', 'logic'] as const) {
      complete &&= !editors[part].diagnostics.length;
      for (const mention of namesIn(editors[part].statements)) add(part, [], mention, targets.has(mention.span));
    }
  }
  return { uses, complete };
}
