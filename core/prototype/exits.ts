// Calls of user exits, which a program loads from their folder and runs in its own process.
import { type ExitStep } from '../planning/plan.ts';
import { rootOf } from '../planning/walk.ts';
import { comment, list, object, quote } from './code.ts';
import { camelCase } from './names.ts';
import { type Pass } from './pass.ts';
import { Reader } from './reader.ts';
import { type Holder, type Routine, targetsOf } from './routine.ts';
import { store } from './statements.ts';

function about({ planned: { name, place, parameters } }: ExitStep): string {
  return `The exit ${name} at ${place}${parameters.length ? `, with ${parameters.map(({ slot }) => slot.name).join(', ')}` : ''}.`;
}

/** Loads an exit before all loops, and gives the code that calls it. */
function callCode(routine: Routine, { planned }: ExitStep, values: readonly string[]): string {
  const { name, place, transaction, parameters } = planned;
  const variable = routine.names.claim(camelCase(name), camelCase(`${name} ${place}`));
  const fields = (key: string, chosen: typeof parameters): string =>
    list(
      `${key}: [`,
      chosen.map(({ slot }) => routine.declarations.field(slot)),
      ']',
    );
  const fixed = parameters.filter((parameter) => parameter.fixed);
  const settings = [
    `place: ${quote(place)}`,
    `transaction: ${quote(transaction)}`,
    fields('fields', parameters),
    ...(fixed.length ? [fields('readOnly', fixed)] : []),
  ];
  routine.prelude.push(`${object(settings, `const ${variable} = await run.exit(${quote(name)}, `)});`);
  return list(`await ${variable}(`, values, ')');
}

function answerName(routine: Routine, { name }: ExitStep): string {
  return routine.names.claim(camelCase(`${name} answer`));
}

/** An exit before the reading, which may set starting values. Gives the test of whether it stopped the run. */
export function writeOpeningExit(routine: Routine, step: ExitStep): string {
  const [reader, { parameters }] = [new Reader(routine), step.planned];
  const call = callCode(
    routine,
    step,
    parameters.map(({ slot }) => reader.one(slot)),
  );
  const answer = answerName(routine, step);
  routine.prelude.push(comment(about(step)), `const ${answer} = ${call};`);
  for (const [n, { slot, fixed }] of parameters.entries()) if (!fixed) routine.restart(slot, `${answer}.values[${n}]`);
  return `${answer}.verdict === 'stop'`;
}

/** Gives the statement that must follow the keeping of the row, if there is one. */
export function writeRecordExit(pass: Pass, step: ExitStep): string | undefined {
  const { routine } = pass;
  const { parameters, place } = step.planned;
  const answer = answerName(routine, step);
  pass.explain(about(step));
  pass.carrying(targetsOf(step), () => {
    const values = parameters.map(({ slot }) => pass.one(slot));
    pass.add(`const ${answer} = ${callCode(routine, step, values)};`);
    for (const [n, { slot, fixed }] of parameters.entries()) if (!fixed) store(pass, slot, `${answer}.values[${n}]`);
  });
  const stop = `if (${answer}.verdict === 'stop') ${pass.stop()}`;
  if (place === 'after-output') return stop;
  pass.add(stop, `if (${answer}.verdict === 'reject') continue;`);
  return undefined;
}

/** The exit at the end sees the last row, or else the starting values. */
export function closingExitCode(routine: Routine, step: ExitStep, rows: string, members: ReadonlySet<Holder>): string {
  const last = routine.names.claim('last');
  const [inRow, atStart] = [new Reader(routine, members, last), new Reader(routine)];
  const values = step.planned.parameters.map(({ slot }) =>
    members.has(rootOf(slot)) ? `${last} ? ${inRow.one(slot)} : ${atStart.one(slot)}` : atStart.one(slot),
  );
  const needsRow = step.planned.parameters.some(({ slot }) => members.has(rootOf(slot)));
  const call = `${callCode(routine, step, values)};`;
  return [comment(about(step)), ...(needsRow ? [`const ${last} = ${rows}.at(-1);`] : []), call].join('\n');
}
