// The two places that keep user files, and which of them a name means.
import { FanfoldError, fault, FORBIDDEN } from '../../core/index.ts';
import { shelvedFiles, type UserFileInfo, type UserFiles } from '../../datasets/index.ts';
import { browserShelf } from '../store/shelf.ts';
import { type Home, isSameName } from '../user-files/shapes.ts';
import { serverFiles } from './server-files.ts';

export const FILES_AT: Readonly<Record<Home, UserFiles>> = { browser: shelvedFiles(browserShelf), server: serverFiles };

export function hasCode(thrown: unknown, ...codes: string[]): boolean {
  return thrown instanceof FanfoldError && codes.includes(thrown.diagnostics[0].code);
}

export interface Located {
  readonly home: Home;
  readonly info: UserFileInfo;
}

/** Undefined if that place has no such file. */
export async function infoAt(home: Home, name: string): Promise<UserFileInfo | undefined> {
  // A miss is usual for one's own names, and the browser would log each as an error.
  if (!name.includes('/')) return (await FILES_AT[home].list()).find((file) => isSameName(file.name, name));
  return FILES_AT[home].info(name).catch((thrown: unknown) => {
    if (hasCode(thrown, 'unknown-user-file')) return undefined;
    throw thrown;
  });
}

/** The server's file wins, unless it is deleted. This browser's files need neither a login nor a connection. */
export async function locate(name: string, hasServer: boolean): Promise<Located | undefined> {
  const at = (home: Home): Promise<Located | undefined> => infoAt(home, name).then((info) => info && { home, info });
  if (name.includes('/')) {
    if (hasServer) return at('server');
    throw fault(
      'no-server',
      `${name} is another user’s file, and this page has no server. Open the notebook on theirs.`,
    );
  }
  if (!hasServer) return at('browser');
  const [there, here] = await Promise.allSettled([at('server'), at('browser')]);
  const own = here.status === 'fulfilled' ? here.value : undefined;
  if (there.status === 'fulfilled')
    return there.value && !(there.value.info.status === 'deleted' && own) ? there.value : own;
  if (own && hasCode(there.reason, 'signed-out', 'no-server', FORBIDDEN)) return own;
  throw there.reason;
}
