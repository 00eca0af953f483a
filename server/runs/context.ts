import { type Identity, identityOf, type Profile, type Site } from '../../core/index.ts';
import { LOCAL_USER } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { currentSite } from '../site/stored-site.ts';
import { profileFor } from '../users/profiles.ts';

/** What the operator has given the server, or the command line. No request can name any of it. */
export interface Installation {
  readonly data?: string;
  readonly site?: Site;
  readonly fonts?: string;
}

/** All that a run needs to know of its caller. It is plain data, so that a worker can be sent it. */
export interface RunContext {
  readonly identity: Identity;
  readonly profile?: Profile;
  readonly site?: Site;
  readonly fonts?: string;
  /** The operator's data folder. */
  readonly folder?: string;
  /** Why the caller's own paths do not reach that folder, if they do not. */
  readonly folderRefusal?: string;
}

export async function runContext(caller: Caller, { data, site, fonts }: Installation): Promise<RunContext> {
  const { store, actor, rights } = caller;
  const profile = await profileFor(caller);
  return {
    // Without logins, the user is the account that the process runs under.
    identity: actor.name === LOCAL_USER ? {} : identityOf(actor, actor.mode),
    profile,
    site: await currentSite(store, site),
    fonts,
    folder: data,
    folderRefusal: rights.whyNoDataFolder(profile),
  };
}
