import { type LookName } from '../../core/index.ts';

/** How a report is dressed on paper and on screen. */
export interface Look {
  readonly name: LookName;
  /** The usual size of type, in points, and the distance between rows as a multiple of it. */
  readonly fontSize: number;
  readonly leading: number;
}

export function lookNamed(name: LookName = 'business'): Look {
  return { name, fontSize: 9, leading: 1.4 };
}
