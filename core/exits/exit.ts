// What the author of an exit sees. The package exports these types.
import { type ExitPlace } from './places.ts';

/**
 * A field's value, as in a JSON report. Text, long binary, ISO dates and times are strings. So are `N` and `P`
 * numbers, with every decimal. Integers and floats are numbers, and empty is null. A bigint may be given to a number.
 */
export type ExitValue = string | number | bigint | null;

export interface ExitCall {
  /** `descriptor` if it derives a hyperdescriptor. */
  readonly place: ExitPlace | 'descriptor';
  /** Missing for a hyperdescriptor, which belongs to a file. */
  readonly transaction?: string;
  /** Counts the calls at this place, from 1. */
  readonly number: number;
  /** One for each parameter. A format is written as in a notebook, such as `N7.2`. */
  readonly fields: readonly { readonly name: string; readonly format: string; readonly writable: boolean }[];
}

type Verdict = 'reject' | 'stop' | undefined | void;

/**
 * The default export of an exit's module. It changes a parameter by assigning to `parameters[n]`. It may return
 * `'reject'` to drop the record, or `'stop'` to end the reading.
 */
export type Exit<Parameters extends unknown[] = ExitValue[]> = (
  parameters: Parameters,
  call: ExitCall,
) => Verdict | Promise<Verdict>;
