import { error, FanfoldError } from '../../core/index.ts';

export interface Trouble {
  /** Whether the same may work later. */
  readonly isPassing?: boolean;
  /** Whether it lies with the destination, so that no other document need be tried. */
  readonly stopsAll?: boolean;
  /** The seconds that the other side has asked to wait. */
  readonly retryAfter?: number;
}

/** Something has not reached a destination. */
export class Undelivered extends FanfoldError {
  readonly isPassing: boolean;
  readonly stopsAll: boolean;
  readonly retryAfter?: number;

  constructor(why: string, { isPassing = false, stopsAll = false, retryAfter }: Trouble = {}) {
    super([error('undelivered', why)]);
    [this.isPassing, this.stopsAll, this.retryAfter] = [isPassing, stopsAll, retryAfter];
  }
}
