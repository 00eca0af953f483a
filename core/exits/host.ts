// The engine runs no exit itself. It sends a host batches of plain JSON, so the code may be in another process.
import { type Nested } from '../columns/occurrences.ts';
import { type ExitCall } from './exit.ts';

/** What a module says of itself. */
export interface ExitDescription {
  readonly name: string;
  readonly description?: string;
  /** What each parameter is for. Missing if it takes any number. */
  readonly parameters?: readonly string[];
}

export type SentValue = Nested<string | number | null>;

/** Some calls of one exit at one place. */
export interface ExitBatch extends Omit<ExitCall, 'number'> {
  readonly exit: string;
  /** The number of the first call. */
  readonly first: number;
  readonly count: number;
  /** For each parameter, its value in each call. */
  readonly columns: readonly (readonly SentValue[])[];
  /** The parameters that keep their value from one call to the next, starting from the first in their column. */
  readonly carried: readonly number[];
}

export interface ExitFailure {
  readonly code: string;
  /** Follows the exit's name, as in `threw Error: …`. */
  readonly problem: string;
  /** The call at fault, if it is known. */
  readonly at?: number;
  /** It was that call or a later one. */
  readonly orLater?: boolean;
}

/** Calls are counted from the start of the batch, from 0. None follows a stop or a failure. */
export interface ExitAnswer {
  readonly changes: readonly (readonly [at: number, parameter: number, value: SentValue])[];
  readonly rejected: readonly number[];
  readonly stopped?: number;
  readonly failure?: ExitFailure;
}

/** The exits of one run. Their modules keep their state until it ends. */
export interface ExitRun {
  /** One at a time. */
  call(batch: ExitBatch): Promise<ExitAnswer>;
  end(): void;
}

/** Whoever supplies it decides which code may run. Faults are `FanfoldError`s. */
export interface ExitHost {
  /** The exit that a notebook means by a name. */
  find(name: string): Promise<ExitDescription>;
  start(): ExitRun;
}
