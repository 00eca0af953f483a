import { type Access } from '../runs/access.ts';
import { type Installation } from '../runs/context.ts';
import { type ErrandName, type InputOf, type OutputOf } from '../workers/errands.ts';

export interface Supplies {
  readonly access: Access;
  /** It may be empty afterwards. */
  readonly body?: Uint8Array<ArrayBuffer>;
}

/** Where notebooks are parsed, checked and packed: in a server's workers, or in the command's own thread. */
export interface Workshop {
  readonly installation: Installation;
  readonly send: <N extends ErrandName>(errand: N, input: InputOf<N>, supplies: Supplies) => Promise<Response>;
}

export async function outputOf<N extends ErrandName>(
  workshop: Workshop,
  errand: N,
  input: InputOf<N>,
  supplies: Supplies,
): Promise<OutputOf<N>> {
  return (await (await workshop.send(errand, input, supplies)).json()) as OutputOf<N>;
}
