import { type Command } from 'commander';
import { type Template, templateBody } from '../../job-templates/shapes.ts';
import { deleteTemplate, listTemplates, putTemplate, showTemplate } from '../../job-templates/templates.ts';
import { numberFrom } from '../arguments.ts';
import { addSendingFlags, destinationOf, type SendingFlags } from '../schedules/definition-flags.ts';
import { destinationWords } from '../schedules/wording.ts';
import { listFormat, type ListFlags, printJson, printList, say } from './listing.ts';
import { checkedFlags } from './profile-flags.ts';
import { withCaller } from './with-caller.ts';

type Flags = SendingFlags & ListFlags & Omit<Template, 'name' | 'format' | 'destination'>;

function printTemplates(templates: readonly Template[], flags: ListFlags): Promise<void> {
  return printList(
    templates,
    {
      Name: (each) => each.name,
      Format: (each) => each.format,
      Destination: (each) => each.destination && destinationWords(each.destination),
      Records: (each) => each.records,
      Pages: (each) => each.pages,
      Seconds: (each) => each.seconds,
      Retries: (each) => each.retries,
      'Hours kept': (each) => each.keepHours,
      Description: (each) => each.description,
    },
    flags,
  );
}

function printTemplate(template: Template, flags: ListFlags): Promise<void> {
  return flags.format === 'json' ? printJson(template) : printTemplates([template], flags);
}

export function addJobTemplateCommands(admin: Command): void {
  const templates = admin.command('job-templates').description('name a format, a destination and limits for jobs');
  const count = numberFrom(0, Number.MAX_SAFE_INTEGER);
  templates
    .command('list')
    .description('list the job templates')
    .addOption(listFormat())
    .action(async (flags: ListFlags, command: Command) =>
      printTemplates((await withCaller(command, listTemplates)).templates, flags),
    );
  templates
    .command('show <name>')
    .description('show a job template')
    .addOption(listFormat())
    .action(async (name: string, flags: ListFlags, command: Command) =>
      printTemplate(await withCaller(command, (caller) => showTemplate(caller, name)), flags),
    );
  addSendingFlags(templates.command('set <name>'))
    .description('make a job template, or replace the whole of one')
    .option('--description <TEXT>', 'what it is for')
    .option('--records <N>', 'the most records', count)
    .option('--pages <N>', 'the most pages', count)
    .option('--seconds <N>', 'the longest that making the output may take', count)
    .option('--retries <N>', 'the most attempts after the first', count)
    .option('--keep-hours <N>', 'the longest that the output is kept', numberFrom(0, Number.MAX_SAFE_INTEGER, false))
    .addOption(listFormat())
    .action(async (name: string, flags: Flags, command: Command) => {
      const { description, outputFormat: format, records, pages, seconds, retries, keepHours } = flags;
      const limits = { records, pages, seconds, retries, keepHours };
      const body = checkedFlags(templateBody, { description, format, destination: destinationOf(flags), ...limits });
      await printTemplate((await withCaller(command, (caller) => putTemplate(caller, name, body))).template, flags);
    });
  templates
    .command('delete <name>')
    .description('delete a job template that no profile and no schedule names')
    .action(async (typed: string, _: unknown, command: Command) => {
      const { name } = await withCaller(command, (caller) => deleteTemplate(caller, typed));
      await say(`Deleted the job template ${name}.`);
    });
}
