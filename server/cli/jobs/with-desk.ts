import { type Command } from 'commander';
import { Hooks } from '../../hooks/hooks.ts';
import { type ServerSettings } from '../../http/settings.ts';
import { type JobDesk } from '../../jobs/desk.ts';
import { openQueue } from '../../jobs/open-queue.ts';
import { recordError } from '../../operation/error-log.ts';
import { Metrics } from '../../operation/metrics.ts';
import { type Caller } from '../../rights/caller.ts';
import { loadSite } from '../../site/load-site.ts';
import { readSettings } from '../read-settings.ts';
import { withUser } from '../user-files/with-user.ts';

type Given = Omit<ServerSettings, 'site'> & { readonly site?: string };

/** Gives `work` what a server has for jobs, by the server's own variables and this command's options. */
export function withDesk<T>(
  command: Command,
  work: (caller: Caller, desk: JobDesk) => Promise<T>,
  { creates = false } = {},
): Promise<T> {
  const { data, site, fonts, exits, hooks: folder } = command.opts<Record<string, string | undefined>>();
  const given = readSettings({ data, site, fonts, exits, hooks: folder }, process.env).values as unknown as Given;
  const use = async (caller: Caller): Promise<T> => {
    const [{ store }, hooks] = [caller, new Hooks(given)];
    hooks.onFailure = (failure) => recordError(store, failure);
    const settings = { ...given, site: await loadSite(given.site) };
    const metrics = new Metrics({ load: () => ({ running: 0, waiting: 0 }), isStoreUp: () => Promise.resolve(true) });
    const queue = openQueue(store);
    return work(caller, { store, settings, queue, hooks, metrics }).finally(() => queue.stop());
  };
  return withUser(command, use, { creates });
}
