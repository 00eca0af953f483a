import { type Loop, type Slot } from '../../planning/plan.ts';
import { type Expressions } from './expressions.ts';
import { type Variable } from './holding.ts';

interface Looping {
  /** The code that ends the loops early. They then have a turn at least. */
  readonly settled?: string;
  /** The lists whose lengths decide the turns, if not the local variables, which the body may lengthen. */
  readonly measured?: ReadonlyMap<Slot, Variable>;
}

/** Emits `body` for each turn of the loops. */
export function emitLoops(
  expressions: Expressions,
  loops: readonly Loop[],
  body: () => void,
  looping: Looping = {},
): void {
  const { kernel, variables } = expressions;
  const { settled, measured = variables.locals } = looping;
  if (!loops.length) return body();
  const [{ indexes, turns }, ...inner] = loops;
  const counts =
    typeof turns === 'number'
      ? [turns]
      : turns.map(({ slot, dimension }) => variables.length(slot, dimension, measured));
  const [count, turn] = [kernel.hold(`Math.max(${[settled ? 1 : 0, ...counts].join(', ')})`), kernel.hold('0', true)];
  for (const index of indexes) variables.turns.set(index, turn);
  kernel.emit(`for (; ${turn} < ${count}${settled ? ` && !${settled}` : ''}; ${turn}++) {`);
  emitLoops(expressions, inner, body, looping);
  kernel.emit('}');
}
