import { type Arithmetic } from '../document/worksheet-codes.ts';
import { typedName } from '../language/names.ts';
import { parseCalculation } from '../language/parse-editors.ts';
import { subscriptText } from '../language/subscripts.ts';
import { type Checker } from './checker.ts';
import { type Assignment } from './plan.ts';
import { checkCalculation } from './statements.ts';
import { type NamedRow } from './worksheet-rows.ts';

/** One calculation of interfield arithmetic: as a statement, or why it is none. `row` is the one to show that at. */
export type Interfield = { readonly calculation: number; readonly row: number } & (
  { readonly text: string } | { readonly problem: string }
);

const ORDER = '+-*/';

/**
 * The statements that the rows' marks come to, by their numbers. Operands go in the order of `ORDER` and then of the rows,
 * with the usual precedence, so a factor applies to the last term. `name` is a field as it is typed in an editor.
 */
export function interfieldStatements(
  rows: readonly { readonly name: string; readonly arithmetic?: readonly Arithmetic[] }[],
): Interfield[] {
  const marks = rows.flatMap(({ name, arithmetic = [] }, row) => arithmetic.map((mark) => ({ ...mark, name, row })));
  return [...new Set(marks.map(({ calculation }) => calculation))]
    .sort((a, b) => a - b)
    .map((calculation): Interfield => {
      const own = marks.filter((mark) => mark.calculation === calculation);
      const results = own.filter(({ operator }) => operator === '=');
      const operands = own
        .filter(({ operator }) => operator !== '=')
        .sort((a, b) => ORDER.indexOf(a.operator) - ORDER.indexOf(b.operator));
      const [{ row }, number] = [results.at(-1) ?? own[0], calculation || ''];
      const refusal = (problem: string): Interfield => ({
        calculation,
        row,
        problem: `Interfield calculation ${calculation} ${problem}.`,
      });
      if (!results.length) return refusal(`has no result. Mark a field with =${number}`);
      if (results.length > 1) return refusal(`has two results, ${results[0].name} and ${results[1].name}`);
      if (!operands.length) return refusal(`has no operand. Mark a field with +${number}`);
      if (operands[0].operator === '/') return refusal(`has nothing to divide. Mark a field with +${number}`);
      const value = operands.map(({ operator, name }, i) => (i || operator === '-' ? `${operator} ${name}` : name));
      return { calculation, row, text: `${results[0].name} = ${value.join(' ')}` };
    });
}

export function checkInterfield(checker: Checker, rows: readonly NamedRow[]): Assignment[] {
  const { scope, diagnostics } = checker;
  const marked = rows.filter(({ row }) => row.arithmetic);
  const spelled = marked.map(({ entry, subscripts, row: { arithmetic } }) => {
    const name = scope.namesakes(entry.name).length > 1 ? scope.qualified(entry, typedName) : typedName(entry.name);
    return { name: name + (subscripts ? subscriptText(subscripts) : ''), arithmetic };
  });
  return interfieldStatements(spelled).flatMap((statement) => {
    const path = [...marked[statement.row].path, 'arithmetic'];
    if ('problem' in statement) return checker.error('bad-value', statement.problem, { path }) ?? [];
    const [{ text }, known] = [statement, diagnostics.length];
    const parsed = parseCalculation(text);
    diagnostics.push(...parsed.diagnostics);
    const checked = checkCalculation({ checker, path, text, isImplied: true }, parsed.statements);
    // The statement's text stands nowhere in the notebook, so neither a span nor a fix applies.
    for (const each of diagnostics.splice(known))
      diagnostics.push({ ...each, path, span: undefined, fix: undefined, message: `In ${text}: ${each.message}` });
    return checked;
  });
}
