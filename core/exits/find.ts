import { FanfoldError, fault, type Place } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import { type ExitDescription, type ExitHost } from './host.ts';

/** Gives a host's faults their place in the notebook. */
export async function placing<T>(place: Place, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (thrown) {
    if (thrown instanceof FanfoldError)
      throw new FanfoldError(thrown.diagnostics.map((each) => ({ ...each, ...place })));
    throw thrown;
  }
}

export function noExits(name: string, place?: Place): FanfoldError {
  const message = `The exit ${name} cannot run, since no folder of exits was named. Add --exits DIR, or in a program the option exits.`;
  return fault('no-exits', message, place);
}

export function findExit(host: ExitHost | undefined, name: string, place: Place): Promise<ExitDescription> {
  return host ? placing(place, host.find(name)) : Promise.reject(noExits(name, place));
}

/** Why an exit cannot take this many parameters, if it says what it takes. */
export function countProblem({ name, parameters }: ExitDescription, given: number): string | undefined {
  if (!parameters || parameters.length === given) return undefined;
  const purposes = parameters.length ? ` (${parameters.join('; ')})` : '';
  return `The exit ${name} takes ${counted(parameters.length, 'parameter')}${purposes}, but is given ${given || 'none'}.`;
}
