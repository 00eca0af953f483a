import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { Command, CommanderError } from 'commander';
import * as core from '../../core/index.ts';
import { type CatalogSources } from '../../datasets/index.ts';
import { FORMAT_NAMES, type OutputFormat, render } from '../../layouts/index.ts';
import { isoTime, outputFormat, pair, type Pairs, WrongCall } from '../cli/arguments.ts';
import { reportFailure } from '../cli/failure.ts';
import { formatOfPath, printAll, refuseOverwriting, refuseTerminal } from '../cli/run.ts';
import { printDiagnostics } from '../cli/terminal.ts';
import { databaseSources } from '../databases/connections.ts';
import { openExits } from '../exits/open-exits.ts';
import { pathsFrom, readLocal } from '../files/read-file.ts';
import { writeWhole } from '../files/write-whole.ts';
import { pdfMeans } from '../fonts/pdf-means.ts';
import { environmentOf } from '../runs/environment.ts';
import { noteWarnings, takeWarnings } from './complaints.ts';
import { type DataFile } from './data-file.ts';
import { type Field } from './field.ts';
import { resultOfReport } from './report-result.ts';
import { Run, type Surroundings } from './run.ts';

export interface ProgramSettings {
  /** Where the files' paths start: from the program's own folder or, failing that, from the current one. */
  readonly folder?: string;
  /** The folder of exits, found in the same way. */
  readonly exits?: string;
  /** The files that `--file` may replace. */
  readonly files?: readonly DataFile[];
  /** The fields that `--input` gives values. */
  readonly inputs?: readonly Field[];
}

interface Flags {
  readonly input?: Pairs;
  readonly file?: Pairs;
  readonly data?: string;
  readonly exits?: string;
  readonly now?: number;
  readonly format?: OutputFormat;
  readonly output?: string;
}

function flagsOf({ files = [], inputs = [], exits }: ProgramSettings): Flags {
  const names = (all: readonly { name: string }[]): string => [...new Set(all.map(({ name }) => name))].join(', ');
  const command = new Command(basename(process.argv.at(1) ?? 'program'))
    .exitOverride()
    .showHelpAfterError('Add --help for the options.')
    .option('--input <NAME=VALUE>', `give an input its value (${names(inputs) || 'there is none'})`, pair)
    .option('--file <NAME=PATH>', `read a file from another path (${names(files)})`, pair)
    .option('--data <DIR>', "the folder that the files' paths start in")
    .option('--now <ISO-TIME>', 'fix the clock', isoTime)
    .option(
      '--format <FORMAT>',
      `${FORMAT_NAMES.join(', ')} (default: by the extension of -o, else text)`,
      outputFormat,
    )
    .option('-o, --output <PATH>', 'write the whole file, or leave the old one (default: standard output)');
  if (exits !== undefined) command.option('--exits <DIR>', 'the folder of exits');
  return command.parse().opts<Flags>();
}

function strangers(code: string, noun: string, given: Pairs | undefined, known: readonly string[]): core.Diagnostic[] {
  const hint = (name: string): string => core.advice(core.nearest(name, known), known) || ' It takes none.';
  return [...(given?.keys() ?? [])]
    .filter((name) => !core.named(name, known, String).length)
    .map((name) => core.error(code, `The program has no ${noun} ${name}.${hint(name)}`));
}

function givenFor(name: string, given: Pairs | undefined, known: readonly string[]): string[] {
  const means = (typed: string): boolean => core.named(typed, known, String).includes(name);
  return [...(given ?? [])].flatMap(([typed, value]) => (means(typed) ? [value] : []));
}

/** Refuses the run with every argument that is wrong or missing. */
function inputValues({ inputs = [], files = [] }: ProgramSettings, flags: Flags): Map<Field, core.Value> {
  const [names, fileNames] = [inputs, files].map((all) => all.map(({ name }) => name));
  const diagnostics = [
    ...strangers('unknown-input', 'input', flags.input, names),
    ...strangers('unknown-file', 'file', flags.file, fileNames),
  ];
  const values = new Map<Field, core.Value>();
  for (const field of inputs) {
    const given = givenFor(field.name, flags.input, names);
    const [text, subject] = [
      given.at(-1) ?? field.options.default,
      `The input ${field.name} (${core.formatName(field.format)})`,
    ];
    if (text === undefined) {
      diagnostics.push(core.error('missing-input', `${subject} needs a value. Add --input ${field.name}=VALUE.`));
      continue;
    }
    const reading =
      given.length > 1 ? { problem: 'is its second value' } : core.readValue(text, field.format, field.options.dates);
    const said = `${subject} was given ${core.quoted(text)}, which`;
    if ('problem' in reading) diagnostics.push(core.error('bad-input', `${said} ${reading.problem}.`));
    else values.set(field, reading.value);
    diagnostics.push(...core.timeLosses(reading, said, {}));
  }
  if (diagnostics.some(core.isError)) throw new core.FanfoldError(diagnostics);
  noteWarnings(diagnostics);
  return values;
}

/** A compiler may have put the program in another folder than its source. */
function folderAt(folder: string, holding = '.'): string {
  const script = process.argv.at(1);
  const own = script && existsSync(script) ? dirname(realpathSync(script)) : '.';
  const choices = [resolve(own, folder), resolve(folder)];
  return choices.find((each) => existsSync(resolve(each, holding))) ?? choices[0];
}

function surroundingsOf(settings: ProgramSettings, flags: Flags): Surroundings {
  const { folder = '.', files = [] } = settings;
  const output = flags.output === '-' ? undefined : flags.output;
  const format = flags.format ?? formatOfPath(output ?? '');
  if (output === undefined) refuseTerminal(format);
  const [environment, inputs] = [environmentOf('PROGRAM', flags.now), inputValues(settings, flags)];
  const exits = flags.exits ?? folderAt(settings.exits ?? 'exits');
  const paths = process.argv.slice(1, 2);

  const sourcesOf = ({ name, source }: DataFile): CatalogSources => {
    const start = flags.data ?? folderAt(folder, source?.path);
    const other = givenFor(
      name,
      flags.file,
      files.map((file) => file.name),
    ).at(-1);
    paths.push(other ?? resolve(start, source?.path ?? '.'));
    const replacements = new Map(other === undefined ? [] : [[name, () => readLocal(other)]]);
    return { readPath: pathsFrom(start), databases: databaseSources(), exits: openExits({ exits }), replacements };
  };

  // Transactions of one chain may each have an input of the same name.
  const shown = [...inputs].map(([{ name, format }, value]) => ({ name, format, value }));
  const keyOf = ({ name, format, value }: (typeof shown)[number]): string =>
    `${core.nameKey(name)} ${core.valueText(value, format)}`;
  const distinct = [...new Map(shown.map((each) => [keyOf(each), each])).values()];

  const print: Surroundings['print'] = async (report) => {
    const result = resultOfReport(report, { now: environment.now, inputs: distinct, warnings: takeWarnings() });
    const { body, warnings } = await render(result, { format, ...pdfMeans() });
    printDiagnostics(warnings);
    if (output === undefined) return printAll(body);
    await refuseOverwriting(output, paths);
    return writeWhole(output, body);
  };
  return { environment, inputs, exits, sourcesOf, print };
}

/**
 * Reads the command line, and runs `work`. A fault in the arguments or the data is printed and sets the exit status, as
 * with `fanfold run`. Any other exception is the program's own, and ends it with its stack.
 */
export function main(settings: ProgramSettings, work: (run: Run) => Promise<void>): void {
  process.stdout.on('error', () => undefined);
  const start = async (): Promise<void> => {
    try {
      await work(new Run(surroundingsOf(settings, flagsOf(settings))));
    } catch (thrown) {
      if (![core.FanfoldError, WrongCall, CommanderError].some((known) => thrown instanceof known)) throw thrown;
      process.exitCode = reportFailure(thrown);
    } finally {
      printDiagnostics(takeWarnings());
    }
  };
  void start();
}
