import { error, fault, nameKey } from '../../core/index.ts';
import { type Failure } from '../operation/error-log.ts';
import { loadLog } from '../operation/load-log.ts';
import { refused } from '../rights/refused.ts';
import { Turns } from '../workers/turns.ts';
import { callHook } from './call-hook.ts';
import {
  type ErrorEvent,
  type HookEvents,
  type HookName,
  type LoginEvent,
  type LogoutEvent,
  type SubmitEvent,
} from './events.ts';
import { hookFiles } from './hook-files.ts';
import { DEFAULT_HOOK_SECONDS, type HookSettings } from './settings.ts';

const CALLS_AT_ONCE = 4;
const MAX_TEXT = 1000;

/** The one key that a hook may return, with a text for the user. */
const KEYS = { login: 'refuse', submit: 'refuse', error: 'advice', logout: undefined } as const;

type Outcome = { readonly failed: true } | { readonly failed: false; readonly text?: string };

/** The operator's modules, which take control at a login, a logout, an error and the submission of a run. */
export class Hooks {
  /** Hears why a hook has failed, which its user is not told. */
  onFailure?: (failure: Failure) => Promise<unknown>;
  private readonly folder?: string;
  private readonly seconds: number;
  /** Each hook has its own line, so that a flood of errors holds up no login. */
  private readonly lines = new Map<HookName, Turns>();
  private files?: Promise<Map<HookName, string>>;

  constructor({ hooks, hookSeconds = DEFAULT_HOOK_SECONDS }: HookSettings = {}) {
    this.folder = hooks;
    this.seconds = hookSeconds;
  }

  /** Listed once, so that a hook whose file goes missing fails rather than lets everyone through. */
  private found(): Promise<Map<HookName, string>> {
    return (this.files ??=
      this.folder === undefined ? Promise.resolve(new Map<HookName, string>()) : hookFiles(this.folder));
  }

  async names(): Promise<HookName[]> {
    return [...(await this.found()).keys()];
  }

  /** Loads each one, since a broken hook is better found at the start than at the first login. */
  async check(): Promise<void> {
    for (const [name, file] of await this.found()) {
      const { answer } = await callHook({ file }, Math.max(this.seconds, DEFAULT_HOOK_SECONDS));
      if ('problem' in answer) throw fault('bad-hook', `The ${name} hook ${answer.problem}.`);
    }
  }

  /** Throws unless the login may go on. */
  login(event: LoginEvent): Promise<void> {
    return this.ask('login', event);
  }

  /** Throws unless the run may start. */
  submit(event: SubmitEvent): Promise<void> {
    // A name can be spelt in many ways, and a hook that knew only one would be easy to get round.
    const inputs = Object.fromEntries(Object.entries(event.inputs).map(([name, value]) => [nameKey(name), value]));
    return this.ask('submit', { ...event, inputs, transaction: event.transaction && nameKey(event.transaction) });
  }

  async logout(event: LogoutEvent): Promise<void> {
    await this.call('logout', event);
  }

  /** The hook's advice for the user, if it has any. */
  async error(event: ErrorEvent): Promise<string | undefined> {
    const outcome = await this.call('error', event);
    return outcome.failed ? undefined : outcome.text;
  }

  private async ask<Name extends 'login' | 'submit'>(name: Name, event: HookEvents[Name]): Promise<void> {
    const [outcome, what] = [await this.call(name, event), name === 'login' ? 'login' : 'run'];
    if (outcome.failed) {
      const message = `This site's ${name} hook has failed, so the ${what} cannot go on. An administrator can see why in the error log.`;
      throw refused('unavailable', 'hook-failed', message);
    }
    if (outcome.text !== undefined)
      throw refused('forbidden', `${name}-refused`, outcome.text.trim() || `This site has refused the ${what}.`);
  }

  private async call<Name extends HookName>(name: Name, event: HookEvents[Name]): Promise<Outcome> {
    const file = (await this.found()).get(name);
    if (file === undefined) return { failed: false };
    const line = this.lines.get(name) ?? new Turns(CALLS_AT_ONCE);
    this.lines.set(name, line);
    if (!(await line.take(AbortSignal.timeout(Math.ceil(1000 * this.seconds)))))
      return this.fail(name, 'was kept waiting too long by its earlier calls', event);
    const { answer, printed } = await callHook({ file, event }, this.seconds).finally(() => line.pass());
    if (printed) (await loadLog()).info({ hook: name, printed }, 'hook printed');
    if ('problem' in answer) return this.fail(name, answer.problem, event);
    const [{ returned }, key] = [answer, KEYS[name]];
    if (returned === undefined || key === undefined) return { failed: false };
    const text = (returned as Record<string, unknown> | null)?.[key];
    if (typeof text === 'string') return { failed: false, text: text.slice(0, MAX_TEXT) };
    const shown = typeof returned === 'string' ? returned : JSON.stringify(returned);
    return this.fail(
      name,
      `returned ${shown.slice(0, MAX_TEXT)}. It may return only nothing or { ${key}: 'text' }`,
      event,
    );
  }

  private async fail(name: HookName, problem: string, event: HookEvents[HookName]): Promise<Outcome> {
    // What a hook throws may quote an input, so only the error log has it.
    (await loadLog()).error({ hook: name }, 'hook failed');
    const { user, library, notebook } = event as Partial<SubmitEvent>;
    const diagnostics = [error('hook-failed', `The ${name} hook ${problem.replace(/\.$/, '')}.`)];
    await this.onFailure?.({ source: 'hook', diagnostics, user, library, notebook });
    return { failed: true };
  }
}
