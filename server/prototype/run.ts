import * as core from '../../core/index.ts';
import { type CatalogSources } from '../../datasets/index.ts';
import { type DataFile } from './data-file.ts';
import { type ExitCaller, type ExitSettings, loadExit } from './exit.ts';
import { type Field } from './field.ts';
import { readRecords } from './read-records.ts';
import { type Report } from './report.ts';
import { type Value } from './value.ts';

export interface ReadOptions {
  /** At most this many records. */
  readonly limit?: number;
  /** One SELECT on a database, in which `:NAME` is an input. */
  readonly sql?: string;
}

/** @internal */
export interface Surroundings {
  readonly environment: core.Environment;
  readonly inputs: ReadonlyMap<Field, core.Value>;
  /** Their folder. */
  readonly exits: string;
  readonly sourcesOf: (file: DataFile) => CatalogSources;
  readonly print: (report: Report) => Promise<void>;
}

/** One run of a program: its data, its arguments, its clock and its output. */
export class Run {
  /** @internal */
  private readonly around: Surroundings;

  /** @internal */
  constructor(around: Surroundings) {
    this.around = around;
  }

  /** A file's records, with the fields that its description lists. They can be gone through any number of times. */
  read<R extends object>(file: DataFile<R>, { limit, sql }: ReadOptions = {}): Promise<Iterable<R>> {
    const parameters = [...this.around.inputs].map(([{ name, format }, value]): [string, core.Parameter] => [
      name,
      { format: core.formatName(format), value: core.valueText(value, format) || null },
    ]);
    const query = sql === undefined ? undefined : { sql, parameters: Object.fromEntries(parameters) };
    return readRecords(file, this.around.sourcesOf(file), { query, limit });
  }

  /** The value of one of the `inputs` that `main` was given. */
  input<T extends Value>(field: Field<T>): T {
    const value = this.around.inputs.get(field);
    if (value === undefined) throw new TypeError(`Expected ${field.name} to be among the program's inputs.`);
    return field.holding(value);
  }

  /** The value of the system variable with the field's name, such as `*DATX`. `language` is that of a month's name. */
  systemVariable<T extends Value>(field: Field<T>, language?: string): T {
    if (!Object.hasOwn(core.SYSTEM_VARIABLES, field.name))
      throw new TypeError(`Expected ${field.name} to be a system variable.`);
    const about = { transaction: '', selection: '', options: { language } } as core.Plan;
    return field.holding(core.SYSTEM_VARIABLES[field.name].value?.(this.around.environment, about) ?? null);
  }

  /** Loads a user exit from the program's folder of exits. It runs in this process, with no time limit. */
  exit<const Fields extends readonly Field[]>(
    name: string,
    settings: ExitSettings<Fields>,
  ): Promise<ExitCaller<Fields>> {
    return loadExit(this.around.exits, name, settings);
  }

  /** Writes a report where the arguments say, and in their format: as text on standard output, by default. */
  print<Name extends string>(report: Report<Name>): Promise<void> {
    return this.around.print(report);
  }
}
