import { html, type TemplateResult } from 'lit';
import { interfieldStatements } from '../../core/index.ts';
import { problemList } from '../cells/problems.ts';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { type Choice, select } from '../controls/form.ts';
import { arithmeticOf, calculationsOf, partIn, withPart } from '../document/arithmetic.ts';
import { type DraftRow, type DraftTransaction, isTrue } from '../document/draft.ts';
import { turnedDown } from '../profiles/allowed.ts';
import { type Session } from '../session/session.ts';

const PARTS: readonly Choice[] = [
  ['', '·'],
  ['+', '+ add'],
  ['-', '− subtract'],
  ['*', '× multiply by'],
  ['/', '÷ divide by'],
  ['=', '= the result'],
  ['+=', '+ add, and the result'],
  ['-=', '− subtract, and the result'],
  ['*=', '× multiply by, and the result'],
  ['/=', '÷ divide by, and the result'],
];

function matrix(session: Session, transaction: DraftTransaction, at?: number): TemplateResult {
  const { rows } = transaction;
  const fields = session.fields(transaction);
  const used = calculationsOf(rows);
  const calculations = [...used, (used.at(-1) ?? 0) + 1];
  const canCalculate = (row: DraftRow): boolean => (fields.inRow(row.field)?.format?.type ?? 'A') !== 'A';
  const shown = rows.filter((row, i) => i === at || row.keys.arithmetic !== undefined || canCalculate(row));
  if (!shown.length)
    return html`<p>Add the operands and the result to the worksheet first. It has no number or date yet.</p>`;
  const box = (row: DraftRow, calculation: number): TemplateResult => {
    const isFixed = isTrue(row.keys.input) || row.keys.of !== undefined || row.field.startsWith('*');
    const choices = PARTS.filter(([part]) => !isFixed || !part.includes('='));
    const change = (part: string): void =>
      session.edit('the interfield arithmetic', withPart(rows, row, calculation, part));
    return html`<td>
      ${select(`${row.field} in calculation ${calculation}`, partIn(row, calculation), choices, change)}
    </td>`;
  };
  return html`<table class="plain arithmetic">
    <thead>
      <tr>
        <th scope="col">Field</th>
        ${calculations.map((number) => html`<th scope="col">${used.includes(number) ? `Calculation ${number}` : 'A new one'}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${shown.map(
        (row) =>
          html`<tr>
            <th scope="row">${row.field}</th>
            ${calculations.map((number) => box(row, number))}
          </tr>`,
      )}
    </tbody>
  </table>`;
}

/** Every row's part in every calculation, since one row alone says little, and the statements that they come to. */
export function editArithmetic(session: Session, index: number, at?: number): void {
  const isUsed = session.draft.transactions.at(index)?.rows.some(({ keys }) => keys.arithmetic);
  if (!isUsed && turnedDown(session, { index }, 'calculation')) return;
  openDialog({
    title: 'Interfield arithmetic',
    session,
    body: (dialog) => {
      const transaction = session.draft.transactions.at(index);
      if (!transaction) return undefined;
      const { rows } = transaction;
      const fields = session.fields(transaction);
      const nameOf = (row: DraftRow): string => {
        const field = fields.inRow(row.field);
        return field ? field.typed + (field.subscript ?? '') : row.field;
      };
      const statements = interfieldStatements(
        rows.map((row) => ({ name: nameOf(row), arithmetic: arithmeticOf(row) })),
      );
      // An unfinished calculation is said among the statements, and is no news as an error.
      const problems = session.runner
        .diagnosticsAt(...rows.map(({ path }) => [...path, 'arithmetic']))
        .filter(({ message }) => !statements.some((each) => 'problem' in each && each.problem === message));
      return html`<p class="explanation">
          Give each operand its operator, and one field the result. The operands are taken in the order + − × ÷, and ×
          and ÷ bind first. For anything more, use the calculation.
        </p>
        <div class="arithmetic-rows">${matrix(session, transaction, at)}</div>
        <div class="statements" role="status" aria-label="Statements">
          ${statements.length ? statements.map((each) => ('text' in each ? html`<code>${each.text}</code>` : html`<span>${each.problem.replace(/ Mark a field.*/, '')}</span>`)) : 'The statements will show here.'}
        </div>
        ${problemList(session, problems)} ${doneButton(dialog)}`;
    },
  });
}
