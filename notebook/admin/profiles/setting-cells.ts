// The control of one setting, with where its value comes from.
import { html, nothing, type TemplateResult } from 'lit';
import {
  type Mode,
  profileOf,
  type ProfileSettings,
  readYaml,
  USUAL_JOB_TERMS,
  USUAL_RETRIEVAL_DAYS,
  whyForbidden,
} from '../../../core/index.ts';
import { type Choice, select, textInput } from '../../controls/form.ts';
import { type OptionField } from './option-fields.ts';

export interface Editing {
  /**
   * A user inherits from the default user, and a file from whoever reads it. `many` is laid over several users'
   * settings, and `self` is what users choose for themselves.
   */
  readonly of: 'default' | 'user' | 'file' | 'many' | 'self';
  /** While something is mistyped they hold that text, which the server refuses. */
  readonly settings: ProfileSettings;
  /** The settings of the level above, for `user` and `self`. */
  readonly inherited?: ProfileSettings;
  readonly change: (settings: ProfileSettings) => unknown;
}

type Group = Exclude<keyof ProfileSettings, 'fixed'>;

export interface Setting {
  readonly editing: Editing;
  readonly group: Group;
  readonly key: string;
  readonly label: string;
  readonly problem?: string;
}

function valueIn(settings: ProfileSettings | undefined, { group, key }: Setting): unknown {
  const values: Readonly<Record<string, unknown>> | undefined = settings?.[group];
  return values?.[key];
}

function put({ editing: { settings, change }, group, key }: Setting, value: unknown): unknown {
  const values = Object.entries({ ...settings[group], [key]: value }).filter(([, each]) => each !== undefined);
  const groups = Object.entries({ ...settings, [group]: values.length ? Object.fromEntries(values) : undefined });
  return change(Object.fromEntries(groups.filter(([, each]) => each)));
}

function textOf(value: unknown): string {
  if (value === undefined) return '';
  return typeof value === 'string' ? value : value === null ? 'unlimited' : JSON.stringify(value);
}

/** `words` says a value, and `builtIn` is the one that holds if no profile has any. */
function above(setting: Setting, builtIn: unknown, words: (value: unknown) => string): { text: string; from: string } {
  const { of, inherited } = setting.editing;
  if (of === 'file') return { text: 'As for the user', from: 'From each user' };
  if (of === 'many') return { text: 'As it is', from: '' };
  const value = valueIn(inherited, setting);
  if (value === undefined) return { text: words(builtIn), from: 'Built in' };
  return { text: words(value), from: of === 'self' ? 'From your profile' : 'From the default user' };
}

function cell(setting: Setting, control: TemplateResult, { text, from }: ReturnType<typeof above>): TemplateResult {
  const isOwn = valueIn(setting.editing.settings, setting) !== undefined;
  return html`<div class="setting ${isOwn ? 'own' : ''}">
    ${control}<small title=${isOwn ? `Otherwise: ${text}` : nothing}>${isOwn ? 'Set here' : from}</small>
    ${setting.problem ? html`<small class="setting-problem">${setting.problem}</small>` : nothing}
  </div>`;
}

export function switchCell(setting: Setting): TemplateResult {
  const { editing, group, key, label } = setting;
  const isMode = group === 'modes' || group === 'destinations';
  const isLog = group === 'maintenance';
  const [yes, no] = isLog ? ['Compulsory', 'Optional'] : ['Allowed', 'Not allowed'];
  const builtIn = isMode ? !whyForbidden(profileOf({ runMode: 'online' }), key as Mode) : !isLog;
  const inherited = above(setting, builtIn, (value) => (value ? yes : no));
  const choices: Choice[] = [
    ['', editing.of === 'file' || editing.of === 'many' ? inherited.text : `Inherit: ${inherited.text.toLowerCase()}`],
    // A file can only forbid a mode, and only ask for the log.
    ...(editing.of === 'file' && isMode ? [] : [['true', yes] as const]),
    ...(editing.of === 'file' && isLog ? [] : [['false', no] as const]),
  ];
  const change = (text: string): unknown => put(setting, text ? text === 'true' : undefined);
  return cell(setting, select(label, textOf(valueIn(editing.settings, setting)), choices, change), inherited);
}

const USUAL_LIMITS: Readonly<Record<string, unknown>> = { ...USUAL_JOB_TERMS, retrievalDays: USUAL_RETRIEVAL_DAYS };

export function limitCell(setting: Setting): TemplateResult {
  const inherited = above(setting, USUAL_LIMITS[setting.key] ?? null, textOf);
  const isBound = setting.key === 'interval';
  const read = (text: string): unknown =>
    /^\d{1,15}$/.test(text) ? Number(text) : /^unlimited$/i.test(text) ? null : text || undefined;
  const control = textInput(
    setting.label,
    textOf(valueIn(setting.editing.settings, setting)),
    (text) => put(setting, read(text.trim())),
    {
      placeholder: inherited.text,
      suggestions: isBound ? [] : [['unlimited', 'No limit']],
      invalid: !!setting.problem,
    },
  );
  const advice = isBound ? 'Write a whole number, from 1.' : 'Write a whole number, or unlimited.';
  return cell({ ...setting, problem: setting.problem && advice }, control, inherited);
}

export function templateCell(setting: Setting): TemplateResult {
  const words = (value: unknown): string => (value === null ? 'none' : textOf(value));
  const inherited = above(setting, null, words);
  const control = textInput(
    setting.label,
    words(valueIn(setting.editing.settings, setting)),
    (text) => put(setting, text.trim() === 'none' ? null : text.trim() || undefined),
    { placeholder: inherited.text, suggestions: [['none', 'No template']], whenDone: true, invalid: !!setting.problem },
  );
  return cell(setting, control, inherited);
}

function readOption(text: string): unknown {
  try {
    return /^[[{]/.test(text) ? readYaml(text).tree : text || undefined;
  } catch {
    return text;
  }
}

export function optionCell(setting: Setting, { choices, example }: OptionField): TemplateResult {
  const words = (value: unknown): string => choices?.find(([each]) => each === textOf(value))?.[1] ?? textOf(value);
  const inherited = above(setting, undefined, words);
  const value = textOf(valueIn(setting.editing.settings, setting));
  const change = (text: string): unknown => put(setting, readOption(text.trim()));
  const unset =
    valueIn(setting.editing.inherited, setting) !== undefined
      ? `Inherit: ${inherited.text}`
      : inherited.text || 'Not set';
  const control = choices
    ? select(setting.label, value, [['', unset], ...choices], change)
    : textInput(setting.label, value, change, {
        placeholder: inherited.text || (example ? `Such as ${example}` : ''),
        whenDone: true,
        invalid: !!setting.problem,
      });
  return cell(setting, control, { ...inherited, text: inherited.text || 'not set' });
}
