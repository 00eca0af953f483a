// A maintenance transaction's form and its change, for the page's screens.
import {
  FanfoldError,
  fault,
  type Form,
  formOf,
  maintain,
  type Maintained,
  type MaintenanceOrder,
  type RecordWindow,
} from '../../core/index.ts';
import { type Prepared, type Runs } from './runs.ts';
import { unlessSuperseded } from './turns.ts';

export interface Maintaining {
  /** Its pages are all of one moment of the file: that of the last run. */
  formOf(transaction: string, window: RecordWindow): Promise<Form>;
  /** It is planned anew, to meet the file as it is now. */
  maintain(transaction: string, order: MaintenanceOrder): Promise<Maintained>;
}

export function maintainingOf(runs: () => Runs | undefined): Maintaining {
  const prepared = async (transaction: string, afresh: boolean): Promise<Required<Prepared>> => {
    const own = await unlessSuperseded(runs()?.prepare(transaction, afresh));
    if (own?.plan) return { ...own, plan: own.plan };
    throw own
      ? new FanfoldError(own.diagnostics)
      : fault('not-ready', 'The notebook has an error, or has just been edited.');
  };
  return {
    async formOf(transaction, window) {
      const { plan, settings } = await prepared(transaction, false);
      return formOf(plan, settings, window);
    },
    async maintain(transaction, order) {
      const { plan, settings } = await prepared(transaction, true);
      return maintain(plan, settings, order);
    },
  };
}
