import { grouped } from '../../diagnostics/wording.ts';
import { type Join } from '../../planning/plan.ts';
import { type Value } from '../../values/value.ts';
import { matcher } from '../matcher.ts';
import { type Expressions } from './expressions.ts';
import { unheld } from './holding.ts';
import { emitLoops } from './loops.ts';

const NO_MATCH = [-1];

/** Joins a file inside the loop. All that is emitted afterwards runs once for each match. */
export function emitJoin(expressions: Expressions, join: Join): void {
  const { kernel, variables, setting } = expressions;
  const { from, to, loops, many, required, file } = join;
  let find: ReturnType<typeof matcher> | undefined;
  const matches = (raw: Value): readonly number[] => (find ??= matcher(join))(unheld(raw, from.format));
  const rows = kernel.hold(kernel.parameter([]), true);
  const together = (a: readonly number[], b: readonly number[]): readonly number[] =>
    a.length ? [...new Set([...a, ...b])] : b;
  emitLoops(expressions, loops, () => {
    const found = expressions.call(matches, variables.read(from).code);
    kernel.emit(`${rows} = ${expressions.call(together, rows, found)};`);
  });
  kernel.emit(`if (!${rows}.length) ${required ? 'continue' : `${rows} = ${kernel.parameter(NO_MATCH)}`};`);
  if (many) {
    const [made, restore, turn] = [kernel.lasting('0'), variables.saved(), kernel.hold('0', true)];
    const most = Math.max(setting.maxRecords, setting.frame.length, file.length);
    const message = (): string =>
      `Joining ${file.name} would make more records than the limit of ${grouped(setting.maxRecords)}. Check that ${from.name} and ${to.name} are the keys you mean.`;
    kernel.emit(
      `if ((${made} += ${rows}.length) > ${kernel.parameter(most)}) ${expressions.failure('limit', { path: join.path }, message)};`,
    );
    kernel.open(`for (; ${turn} < ${rows}.length; ${turn}++)`);
    restore();
    variables.rows.set(file, kernel.hold(`${rows}[${turn}]`));
  } else variables.rows.set(file, kernel.hold(`${rows}[0]`));
  variables.declare((slot) => slot.source === 'file' && slot.file === file);
}
