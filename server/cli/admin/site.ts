import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { notebookText, pathsFrom, readLocal } from '../../files/read-file.ts';
import { technicalOf } from '../../operation/technical.ts';
import { LOCAL_USER } from '../../rights/actor.ts';
import { checkedSite, logosOf, type SiteDraft, storedSite, storeSite } from '../../site/stored-site.ts';
import { print } from '../print.ts';
import { printAll, refuseTerminal } from '../run.ts';
import { type ListFlags, listFormat, printJson, printList, say } from './listing.ts';
import { withCaller } from './with-caller.ts';

/** A logo that is not beside the file may be among the `stored` ones, as when a shown text is changed and set again. */
async function siteIn(path: string, stored: SiteDraft): ReturnType<typeof checkedSite> {
  const readPath = pathsFrom(dirname(path));
  return checkedSite(notebookText(await readLocal(path)), path, (logo) =>
    readPath(logo).then(
      ({ bytes }) => bytes,
      (thrown: Error) => (Object.hasOwn(stored.logos, logo) ? logosOf(stored)(logo) : Promise.reject(thrown)),
    ),
  );
}

/** Each value of nested objects, under a name such as `store.engine`. */
function flattened(value: unknown, name = ''): [string, string][] {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return value === undefined || value === null ? [] : [[name, [value as string | string[]].flat().join(', ')]];
  return Object.entries(value).flatMap(([key, inner]) => flattened(inner, name ? `${name}.${key}` : key));
}

export function addSiteCommands(admin: Command): void {
  const site = admin.command('site').description('the standard title and look of all reports');
  site
    .command('show', { isDefault: true })
    .description('print the stored site file')
    .addOption(listFormat())
    .action(async ({ format }: ListFlags, command: Command) => {
      const stored = await withCaller(command, storedSite);
      if (format === 'json') return printJson(stored);
      if (stored.text) await print(stored.text);
      else process.stderr.write('No standard title is stored.\n');
    });
  site
    .command('set')
    .description('check a site file, and store it with its logos')
    .argument('<file>', 'a site file')
    .action(async (path: string, _: object, command: Command) => {
      await withCaller(command, async (caller) => storeSite(caller, await siteIn(path, await storedSite(caller))));
      await say('Stored the standard title. It holds from the next run on.');
    });
  site
    .command('preview')
    .description('print a sample report with a site file, or with the stored one')
    .argument('[file]', 'a site file')
    .addOption(new Option('--format <FORMAT>', 'what to print').choices(['text', 'pdf']).default('text'))
    .action(async (path: string | undefined, { format }: { format: 'text' | 'pdf' }, command: Command) => {
      refuseTerminal(format);
      const stored = await withCaller(command, storedSite);
      const { text, logos } = path === undefined ? stored : await siteIn(path, stored);
      const { previewOf } = await import('../../site/preview.ts');
      const report = await previewOf({ text: text || 'fanfoldSite: 1', logos, format, user: LOCAL_USER });
      await printAll(report as ReadableStream<Uint8Array>);
    });
  site
    .command('remove')
    .description('go back to the built-in title, or that of --site')
    .action(async (_: object, command: Command) => {
      await withCaller(command, (caller) => storeSite(caller, undefined));
      await say('No standard title is stored now.');
    });

  admin
    .command('technical')
    .description('show versions, the store and what it holds')
    .addOption(listFormat())
    .action(async ({ format }: ListFlags, command: Command) => {
      const facts = await withCaller(command, technicalOf);
      if (format === 'json') return printJson(facts);
      const lastError = facts.lastError && { ...facts.lastError, detail: undefined };
      await printList(flattened({ ...facts, lastError }), { Name: ([name]) => name, Value: ([, value]) => value }, {});
    });
}
