import { resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { openExits } from '../../../exits/open-exits.ts';
import { type Address, type Which } from '../../../libraries/shapes.ts';
import { type Workshop } from '../../../libraries/workshop.ts';
import { loadSite } from '../../../site/load-site.ts';
import { runErrand } from '../../../workers/errands.ts';
import { DEFAULT_EXIT_LIMITS } from '../../../exits/limits.ts';
import { folder } from '../../arguments.ts';

export interface WorkshopFlags {
  readonly data?: string;
  readonly exits?: string;
  readonly site?: string;
}

export function address(text: string): Address {
  const [, library, name] = /^([^/]+)\/([^/]+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as LIBRARY/NAME, such as sales/monthly or '~ann/monthly'.");
  return { library, name };
}

export function which(text: string): Which {
  if (text !== 'draft' && !/^\d{1,9}$/.test(text))
    throw new InvalidArgumentError("Write a version's number, or draft.");
  return text === 'draft' ? text : Number(text);
}

/** For a command that checks notebooks, and so must find what the server would. */
export function checking(command: Command): Command {
  return command
    .option('--data <DIR>', "the server's data folder (default: FANFOLD_DATA)", folder)
    .option('--exits <DIR>', "the server's folder of user exits (default: FANFOLD_EXITS)", folder)
    .option('--site <FILE>', "the server's site file (default: FANFOLD_SITE)");
}

function inEnvironment(name: string): string | undefined {
  const value = process.env[`FANFOLD_${name}`];
  return value ? resolve(value) : undefined;
}

/** Does the errands in this thread. */
export async function localWorkshop(flags: WorkshopFlags = {}): Promise<Workshop> {
  const {
    data = inEnvironment('DATA'),
    exits: exitFolder = inEnvironment('EXITS'),
    site = inEnvironment('SITE'),
  } = flags;
  const exits = openExits({ ...DEFAULT_EXIT_LIMITS, exits: exitFolder });
  return {
    installation: { data, site: await loadSite(site) },
    send: async (errand, input, { access, body = new Uint8Array() }) =>
      new Response(await runErrand(errand, input, { access, body, exits })),
  };
}
