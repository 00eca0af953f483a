import { fault } from '../../core/index.ts';
import { codeOf, reasonOf } from '../files/read-file.ts';
import { version } from '../files/installation.ts';
import { fontsWith } from '../fonts/fonts.ts';
import { Hooks } from '../hooks/hooks.ts';
import { listSamples } from '../http/samples.ts';
import { type RunningServer, startServer } from '../http/server.ts';
import { DEFAULT_PORT, type ServerSettings } from '../http/settings.ts';
import { log } from '../operation/log.ts';
import { standInStore, whyUnwritable } from '../operation/stand-in-store.ts';
import { firstLink } from '../sign-in/links.ts';
import { loadSite } from '../site/load-site.ts';
import { openStore } from '../store/open-store.ts';
import { type Store } from '../store/store.ts';
import { misspeltVariables, readSettings } from './read-settings.ts';
import { stopOnSignal } from './stop-on-signal.ts';

interface Given extends Omit<ServerSettings, 'port' | 'site' | 'inUse'> {
  readonly port?: number;
  readonly site?: string;
  readonly logLevel?: string;
}

/** A port that was asked for is the only one tried; the usual one gives way to a free one. */
async function listen(
  start: (port: number) => Promise<RunningServer>,
  given: Given,
  port = given.port ?? DEFAULT_PORT,
): Promise<RunningServer> {
  try {
    return await start(port);
  } catch (thrown) {
    if (!codeOf(thrown)) throw thrown;
    const taken = codeOf(thrown) === 'EADDRINUSE';
    // A team's proxy and bookmarks would not follow.
    if (taken && given.port === undefined && !given.team && port) return listen(start, given, 0);
    const reason = taken ? 'it is in use. Choose another, or 0 for any free one' : reasonOf(thrown);
    throw fault('cannot-listen', `Cannot listen on port ${port}: ${reason}.`);
  }
}

/** A store that was asked for, or that a team needs, must open. */
function storeFor(given: Given): Promise<Store> {
  const why = given.team || given.home || given.database ? undefined : whyUnwritable();
  if (why === undefined) return openStore(given);
  log.warn(why);
  return standInStore(why);
}

export async function serve(flags: Readonly<Record<string, unknown>>): Promise<void> {
  const { values, inUse } = readSettings(flags, process.env);
  const given = values as unknown as Given;
  log.level = given.logLevel ?? (given.team ? 'info' : 'warn');
  for (const misspelt of misspeltVariables(process.env)) log.warn(misspelt, 'unknown setting');
  // A damaged font is better found now than in the middle of a report.
  await fontsWith(given.fonts).listAdded();
  const samples = await listSamples();
  const sample = samples.find(({ name }) => name.endsWith('control-breaks')) ?? samples[0];
  const [site, hooks] = [await loadSite(given.site), new Hooks(given)];
  await hooks.check();
  const store = await storeFor(given);
  const link = given.team ? await firstLink(store) : undefined;
  const start = (port: number): Promise<RunningServer> => startServer({ ...given, inUse, site, port }, store, hooks);
  const server = await listen(start, given).catch(async (thrown) => {
    await store.close();
    throw thrown;
  });
  stopOnSignal(server);
  const [{ url }, { team, publicUrl }] = [server, given];
  log.info(
    { url, publicUrl, team, version: version(), store: store.engine.name, hooks: await hooks.names() },
    'listening',
  );
  const fetch = `curl -o sample.pdf "${url}/api/v1/libraries/samples/notebooks/${sample.name}/render?format=pdf"`;
  const page = publicUrl ?? `${url.replace(/\/\/(0\.0\.0\.0|\[::\]):/, '//localhost:')}/`;
  const first = link
    ? `There is no administrator yet. Become the first, within a day, at:\n  ${page}${link.path}\n`
    : '';
  process.stdout.write(`Fanfold is listening on ${url}\n${team ? first : `Fetch a sample report:\n  ${fetch}\n`}`);
}
