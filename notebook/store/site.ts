import { type Tree } from '../../core/index.ts';
import { hasServer } from '../controls/page-server.ts';
import { mapping } from '../document/draft.ts';
import { database } from './database.ts';

const KEY = 'site';
const PATIENCE_MS = 5000;

let known: Promise<Tree> | undefined;

async function askServer(): Promise<Tree> {
  if (!hasServer()) return undefined;
  const kept = (await database.settings.get(KEY).catch(() => undefined))?.value as Tree;
  try {
    const response = await fetch('api/v1/site', { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!response.ok) return kept;
    const tree = (await response.json()) as Tree;
    const site = mapping(tree).layout === undefined ? undefined : tree;
    await database.settings.put({ key: KEY, value: site }).catch(() => undefined);
    return site;
  } catch {
    return kept;
  }
}

/** The values of the server's site file or, without a connection, those that it last gave. */
export function siteTree(afresh = false): Promise<Tree> {
  if (afresh || !known) known = askServer();
  return known;
}

export async function siteLayout(): Promise<Tree> {
  return mapping(await siteTree()).layout;
}
