import * as z from 'zod';
import { choose, name, scalar } from '../document/scalars.ts';
import { EXIT_PLACES, exitPlace } from './places.ts';

export function isExitName(text: string): boolean {
  return /^[\p{L}\p{N}][\p{L}\p{N}\p{M}_-]{0,99}$/u.test(text);
}

export const exitName = scalar((typed) => {
  if (isExitName(typed)) return typed;
  const fix = /([^/\\]*?)(\.[cm]?[jt]s)?$/.exec(typed.slice(-200))?.[1] ?? '';
  const problem = "is not an exit's name, which has only letters, digits, - and _. It cannot be a path or code.";
  return isExitName(fix) ? { problem: `${problem} Did you mean ${fix}?`, fix } : { problem };
});

const place = scalar(
  (typed) =>
    exitPlace(typed) ??
    (/^-?\d+$/.test(typed)
      ? { problem: 'is not a place. They run from 1 (start) to 10 (end).' }
      : choose(typed, EXIT_PLACES, 'a place')),
  { type: ['string', 'integer'], enum: [...EXIT_PLACES, ...EXIT_PLACES.map((_, i) => i + 1)] },
);

export const exitsSpec = z.array(
  z.strictObject({
    name: exitName.describe("A module in the operator's folder of exits, without its extension."),
    place: place.describe('Where it is called: a number from 1 to 10, or the name of that place.'),
    parameters: z.array(name).optional().describe('The fields that it gets, in its order.'),
  }),
);

export type ExitSpec = z.output<typeof exitsSpec>[number];
