import { type Command } from 'commander';
import { counted } from '../../../core/index.ts';
import { accessFor } from '../../user-files/access-for.ts';
import { tend, type Tending } from '../../user-files/errands/tend.ts';
import { aboutSchema } from '../../user-files/shapes.ts';
import { say } from '../admin/listing.ts';
import { checkedFlags } from '../admin/profile-flags.ts';
import { WrongCall } from '../arguments.ts';
import { withUser } from './with-user.ts';
import { statusText } from './wording.ts';

interface Flags {
  readonly forGood?: boolean;
  readonly revision?: string;
  readonly description?: string;
  readonly expires?: string;
}

function tendingOf(action: Tending['action'], { forGood, revision, description, expires }: Flags): Tending {
  if (action !== 'describe') return { action, forGood, revision };
  if ((description ?? expires) === undefined)
    throw new WrongCall('Say what to change, with --description or --expires.');
  return { action, ...checkedFlags(aboutSchema, { description, expires: expires === 'never' ? null : expires }) };
}

export function addTendingCommands(files: Command): void {
  const add = (action: Tending['action'], description: string): Command =>
    files
      .command(`${action} <name>`)
      .description(description)
      .action(async (name: string, flags: Flags, command: Command) => {
        const tending = { name, ...tendingOf(action, flags) };
        const info = await withUser(command, (caller) => tend(tending, { access: accessFor(caller, action) }));
        if (!info) return say(`${name}: deleted for good.`);
        const expiry = info.expires ? `; expires after ${info.expires}` : '';
        await say(`${info.name}: ${counted(info.count, 'record')}; ${statusText(info)}${expiry}.`);
      });
  const forGood = ['--for-good', 'so that it cannot be retrieved'] as const;
  const revision = ['--revision <REVISION>', 'only if the file still has the one that info showed'] as const;
  add('describe', 'change its description or its expiry date')
    .option('--description <TEXT>', 'what it holds')
    .option('--expires <DATE>', 'its last day, such as 2030-01-31, or never');
  add('undo', 'take its last change back').option(...revision);
  add('clear', 'take all its records out').option(...forGood);
  add('delete', 'delete it')
    .option(...forGood)
    .option(...revision);
  add('retrieve', 'bring a deleted file, or cleared records, back');
}
