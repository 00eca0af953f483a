import { type Loop } from '../../planning/plan.ts';
import { type Expressions } from './expressions.ts';

/** Emits `body` for each turn of the loops. `settled` is the code that ends them early; they then have a turn at least. */
export function emitLoops(expressions: Expressions, loops: readonly Loop[], body: () => void, settled?: string): void {
  const { kernel, variables } = expressions;
  if (!loops.length) return body();
  const [{ indexes, turns }, ...inner] = loops;
  const counts = typeof turns === 'number' ? [turns] : turns.map(({ slot, dimension }) => variables.length(slot, dimension));
  const [count, turn] = [kernel.hold(`Math.max(${[settled ? 1 : 0, ...counts].join(', ')})`), kernel.hold('0', true)];
  for (const index of indexes) variables.turns.set(index, turn);
  kernel.emit(`for (; ${turn} < ${count}${settled ? ` && !${settled}` : ''}; ${turn}++) {`);
  emitLoops(expressions, inner, body, settled);
  kernel.emit('}');
}
