// A page runs no exit. It sends the parameters to the server that it came from, which has the code.
import { type ExitHost, type ExitRun, fault } from '../../core/index.ts';
import { askServer } from './ask-server.ts';

export const NO_SERVER =
  'Exits run on Fanfold’s server, and this page has none. Run fanfold serve --exits DIR, and open the notebook at the address that it prints.';

function start(): ExitRun {
  let started: Promise<{ id: string }> | undefined;
  return {
    async call(batch) {
      const { id } = await (started ??= askServer('exit-runs', { method: 'POST' }));
      const headers = { 'Content-Type': 'application/json' };
      return askServer(`exit-runs/${id}`, { method: 'POST', headers, body: JSON.stringify(batch) });
    },
    end() {
      // If this does not arrive, the server ends the run once it has been idle.
      started?.then(({ id }) => fetch(`/api/v1/exit-runs/${id}`, { method: 'DELETE' })).catch(() => undefined);
    },
  };
}

export function pageExits(hasServer: boolean): ExitHost {
  return {
    find: (name) =>
      hasServer ? askServer(`exits/${encodeURIComponent(name)}`) : Promise.reject(fault('no-server', NO_SERVER)),
    start,
  };
}
