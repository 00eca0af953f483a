import { type Identity, identityOf, type Profile } from '../../core/index.ts';
import { hasServer } from '../controls/page-server.ts';
import { isTeam, loadMe } from '../team/me.ts';

/** Whom the page's engine runs as. A page without a server has neither. */
export interface PageUser {
  readonly profile?: Profile;
  readonly identity?: Identity;
}

/** `before` still holds while the server is away, or the login has ended. */
export async function pageUser(before: PageUser, afresh = false): Promise<PageUser> {
  const me = hasServer() ? await loadMe(afresh).catch(() => undefined) : undefined;
  return me ? { profile: me.profile, identity: isTeam() ? identityOf(me.user, 'online') : undefined } : before;
}
