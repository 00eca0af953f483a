import {
  advice,
  mergeSettings,
  nearest,
  type Profile,
  profileOf,
  profileSchema,
  type ProfileSettings,
  type TypedOptions,
} from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { readSetting, writeSetting } from '../store/settings.ts';
import { type Store } from '../store/store.ts';
import { differences, settingFacts } from './differences.ts';
import { type SettingsChange } from './shapes.ts';
import { SETTING_NAMES } from './typed.ts';

const DEFAULT_PROFILE = 'default-profile';

/** The default user's settings, which every user inherits. */
export async function defaultProfile(store: Store): Promise<ProfileSettings> {
  return ((await readSetting(store, DEFAULT_PROFILE)) as ProfileSettings | undefined) ?? {};
}

/** All that holds for a caller's runs. */
export async function profileFor({
  store,
  actor,
}: {
  store: Store;
  actor: Pick<Caller['actor'], 'name' | 'mode'>;
}): Promise<Profile> {
  const row = await store.db
    .selectFrom('users')
    .select(['profile', 'own_options'])
    .where('name', '=', actor.name)
    .executeTakeFirst();
  if (!row) throw refused('signed-out', 'signed-out', `The user ${actor.name} has been deleted.`);
  const user = {
    name: actor.name,
    settings: JSON.parse(row.profile) as ProfileSettings,
    ownOptions: JSON.parse(row.own_options) as TypedOptions,
  };
  return profileOf({ runMode: actor.mode, site: await defaultProfile(store), user });
}

/** A group that is left with no setting goes too, so that equal profiles are equal JSON. */
function without(settings: ProfileSettings, names: readonly string[]): ProfileSettings {
  const known = [...Object.keys(profileSchema.shape), ...SETTING_NAMES];
  for (const name of names.filter((each) => !known.includes(each)))
    throw refused('malformed', 'unknown-setting', `${name} is not a setting.${advice(nearest(name, known), [])}`);
  const groups = Object.entries(settings).flatMap(([group, values]): [string, object][] => {
    if (names.includes(group)) return [];
    if (Array.isArray(values)) return [[group, values]];
    const kept = Object.entries(values).filter(([key]) => !names.includes(`${group}.${key}`));
    return kept.length ? [[group, Object.fromEntries(kept)]] : [];
  });
  return Object.fromEntries(groups);
}

export function changedSettings(
  settings: ProfileSettings,
  { profile = settings, set = {}, inherit = [] }: SettingsChange,
): ProfileSettings {
  const parsed = profileSchema.safeParse(without(mergeSettings(without(profile, inherit), set), []));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw refused('malformed', 'bad-value', `${path.join('.')}: ${message}`);
}

export function changeDefaultProfile(caller: Caller, change: SettingsChange): Promise<ProfileSettings> {
  const { store, rights } = caller;
  rights.needAdministrator();
  return store.write(async () => {
    const before = await defaultProfile(store);
    const after = changedSettings(before, change);
    const changes = differences(settingFacts(before), settingFacts(after));
    await writeSetting(store, DEFAULT_PROFILE, after);
    if (changes.length) await audit(caller, 'profile.change', 'default user', { changes });
    return after;
  });
}

/** The defaults that users choose for themselves. An option that their profile fixes stays as it says. */
export function setOwnOptions(caller: Caller, options: TypedOptions): Promise<void> {
  const { store, actor } = caller;
  return store.write(async () => {
    await store.db
      .updateTable('users')
      .set({ own_options: JSON.stringify(options) })
      .where('name', '=', actor.name)
      .execute();
    await audit(caller, 'user.options', actor.name, { options: Object.keys(options) });
  });
}
