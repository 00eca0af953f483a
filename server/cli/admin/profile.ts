import { type Command } from 'commander';
import {
  ACCESSES,
  LIMITS,
  profileOf,
  type ProfileSettings,
  USUAL_JOB_TERMS,
  USUAL_RETRIEVAL_DAYS,
  whyForbidden,
  type Mode,
} from '../../../core/index.ts';
import { type Caller } from '../../rights/caller.ts';
import { changeUser } from '../../users/change-user.ts';
import { settingFacts } from '../../users/differences.ts';
import { changeDefaultProfile, defaultProfile } from '../../users/profiles.ts';
import { showUser } from '../../users/read-users.ts';
import { SETTING_NAMES, settingText, yesOrNo } from '../../users/typed.ts';
import { WrongCall } from '../arguments.ts';
import { listFormat, type ListFlags, printList } from './listing.ts';
import { addProfileFlags, type ProfileFlags, settingsChangeOf } from './profile-flags.ts';
import { withCaller } from './with-caller.ts';

interface Setting {
  readonly name: string;
  readonly value: string;
  readonly from: string;
}

function builtIn(name: string): string {
  const [group, key = ''] = name.split('.');
  if (group === 'options' || group === 'fixed') return '';
  if (key === 'retrievalDays') return String(USUAL_RETRIEVAL_DAYS);
  if (group === 'jobs') return settingText(group, USUAL_JOB_TERMS[key as keyof typeof USUAL_JOB_TERMS], key);
  if (group === 'maintenance') return yesOrNo(false);
  if (group === 'userFiles' || key in LIMITS) return 'unlimited';
  return yesOrNo(key in ACCESSES || !whyForbidden(profileOf({ runMode: 'batch' }), key as Mode));
}

/** Every setting that holds for a user, or for the default user, and where it comes from. */
async function settingsOf(caller: Caller, name?: string): Promise<Setting[]> {
  const levels: [string, ProfileSettings][] = [['default user', await defaultProfile(caller.store)]];
  const user = name === undefined ? undefined : await showUser(caller, name);
  if (user) {
    const fixed: readonly string[] = user.profile.fixed ?? levels[0][1].fixed ?? [];
    const chosen = Object.entries(user.ownOptions).filter(([key]) => !fixed.includes(key));
    levels.unshift(['own choice', { options: Object.fromEntries(chosen) }], [`user ${user.name}`, user.profile]);
  }
  const facts = levels.map(([from, settings]) => ({ from, values: settingFacts(settings) }));
  return SETTING_NAMES.map((setting) => {
    const level = facts.find(({ values }) => setting in values);
    return { name: setting, value: level?.values[setting] ?? builtIn(setting), from: level?.from ?? 'built in' };
  });
}

function printSettings(settings: readonly Setting[], flags: ListFlags): Promise<void> {
  return printList(
    settings,
    { Setting: (each) => each.name, Value: (each) => each.value, From: (each) => each.from },
    flags,
  );
}

export function addProfileCommands(admin: Command): void {
  const profile = admin.command('profile').description("show and change a user's profile, or the default user's");
  profile
    .command('show [user]')
    .description('show every setting and where it comes from; without a user, those of the default user')
    .addOption(listFormat())
    .action(async (user: string | undefined, flags: ListFlags, command: Command) =>
      printSettings(await withCaller(command, (caller) => settingsOf(caller, user)), flags),
    );
  addProfileFlags(profile.command('change [user]'))
    .description('change settings; without a user, those of the default user, which all inherit')
    .addOption(listFormat())
    .action(async (user: string | undefined, flags: ProfileFlags & ListFlags, command: Command) => {
      if (!flags.set && !flags.inherit) throw new WrongCall('Say what to change, with --set or --inherit.');
      const change = settingsChangeOf(flags);
      const settings = await withCaller(command, async (caller) => {
        await (user === undefined ? changeDefaultProfile(caller, change) : changeUser(caller, user, change));
        return settingsOf(caller, user);
      });
      const named = [...(flags.set?.keys() ?? []), ...(flags.inherit ?? [])];
      await printSettings(
        settings.filter(({ name }) => named.includes(name) || named.includes(name.split('.')[0])),
        flags,
      );
    });
}
