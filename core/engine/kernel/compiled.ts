export type CompiledLoop = (length: number, parameters: readonly unknown[]) => number;

const MAX_LOOPS = 256;
/** Of all the remembered sources together. */
const MAX_CHARACTERS = 4_000_000;

/** The least recently used comes first. */
const loops = new Map<string, CompiledLoop>();
let characters = 0;

/** The function for a loop's source. It is remembered, so that a report that runs again finds it optimised. */
export function compiled(source: string): CompiledLoop {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const loop = loops.get(source) ?? (new Function('length', 'parameters', source) as CompiledLoop);
  if (!loops.delete(source)) characters += source.length;
  loops.set(source, loop);
  for (const oldest of loops.keys()) {
    if (loops.size <= MAX_LOOPS && characters <= MAX_CHARACTERS) break;
    loops.delete(oldest);
    characters -= oldest.length;
  }
  return loop;
}
