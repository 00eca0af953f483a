// What a change did, in words, for a preview and for the audit trail.
import { type ProfileSettings } from '../../core/index.ts';
import { settingText, yesOrNo } from './typed.ts';
import { type Held, type Outcome, type User } from './shapes.ts';

type Facts = Readonly<Record<string, string>>;

export function settingFacts({ fixed, ...groups }: ProfileSettings): Facts {
  const facts = Object.entries(groups).flatMap(([group, values]) =>
    Object.entries(values).map(([key, value]) => [`${group}.${key}`, settingText(group, value, key)] as const),
  );
  return { ...Object.fromEntries(facts), ...(fixed && { fixed: fixed.join(', ') || 'none' }) };
}

export function grantFacts(grants: readonly Held[]): Facts {
  return Object.fromEntries(grants.map(({ kind, object, rights }) => [`${kind} ${object}`, rights]));
}

export function userFacts(user: User | undefined): Facts {
  return {
    'full name': user?.fullName ?? '',
    email: user?.email ?? '',
    administrator: yesOrNo(user?.administrator ?? false),
    disabled: yesOrNo(user?.disabled ?? false),
    groups: user?.groups.join(', ') ?? '',
    ...grantFacts(user?.grants ?? []),
    ...settingFacts(user?.profile ?? {}),
  };
}

export function differences(before: Partial<Facts>, after: Partial<Facts>): Outcome['changes'] {
  return Object.keys({ ...before, ...after })
    .map((what) => ({ what, from: before[what] ?? '', to: after[what] ?? '' }))
    .filter(({ from, to }) => from !== to);
}
