// The standard title that administrators keep in the store: a site file's text, with its logos.
import { createHash } from 'node:crypto';
import { advice, dataUrl, fault, logoType, nearest, readSite, type Site, siteOf, type Tree } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { readSetting, writeSetting } from '../store/settings.ts';
import { type Store, timestamp } from '../store/store.ts';

/** Every run is sent the site, so it must stay small. */
const MAX_MIB = 4;

export interface SiteDraft {
  readonly text: string;
  /** `data:` URLs, by the names that the text gives them. */
  readonly logos: Readonly<Record<string, string>>;
}

export interface StoredSite extends SiteDraft {
  /** Names this state of it, so that a write from an older one can be refused. */
  readonly revision: string;
  readonly changedBy?: string;
  readonly changedAt?: string;
}

const NONE: StoredSite = { text: '', logos: {}, revision: 'none' };

export type ReadLogo = (name: string) => Promise<Uint8Array>;

export function logosOf({ logos }: SiteDraft): ReadLogo {
  return (name) => {
    const names = Object.keys(logos);
    if (names.includes(name)) return Promise.resolve(Buffer.from(logos[name].replace(/^[^,]*,/, ''), 'base64'));
    const fix = nearest(name, names);
    return Promise.reject(fault('missing-file', `No logo ${name} has been added.${advice(fix, names)}`, { fix }));
  };
}

/** Checks a site file's text, and gathers the logos that it prints. */
export async function checkedSite(text: string, name: string, readLogo: ReadLogo): Promise<SiteDraft & { site: Site }> {
  const logos = new Map<string, string>();
  let size = 0;
  const count = (bytes: number): void => {
    if ((size += bytes) > MAX_MIB * 2 ** 20)
      throw fault('limit', `The standard title with its logos is larger than the limit of ${MAX_MIB} MiB.`);
  };
  count(Buffer.byteLength(text));
  const site = await readSite(text, name, async (logo) => {
    const bytes = await readLogo(logo);
    count(bytes.length);
    logos.set(logo, dataUrl(`${logoType(bytes)}`, bytes));
    return bytes;
  });
  return { text, logos: Object.fromEntries(logos), site };
}

/** Each key of the upper one's layout goes before the lower one's. */
export function overlaid(lower: Site | undefined, upper: Site): Site {
  const layoutOf = (site?: Site): object => (site?.tree as { layout?: object } | undefined)?.layout ?? {};
  return lower ? siteOf({ fanfoldSite: '1', layout: { ...layoutOf(lower), ...layoutOf(upper) } as Tree }) : upper;
}

/** The site that a run prints with: the store's over that of `--site`. */
export async function currentSite(store: Store, fromFile?: Site): Promise<Site | undefined> {
  const tree = (await readSetting(store, 'site')) as Tree;
  return tree === undefined ? fromFile : overlaid(fromFile, siteOf(tree));
}

export async function storedSite({ store, rights }: Caller): Promise<StoredSite> {
  rights.needAdministrator();
  return ((await readSetting(store, 'site-source')) as StoredSite | undefined) ?? NONE;
}

/** Undefined takes it away. With a `revision`, it is refused if someone else has changed it since. */
export function storeSite(
  caller: Caller,
  checked: (SiteDraft & { site: Site }) | undefined,
  revision?: string,
): Promise<StoredSite> {
  const { store, actor } = caller;
  return store.write(async () => {
    const before = await storedSite(caller);
    if (revision !== undefined && revision !== before.revision) {
      const what = before.changedBy ? `${before.changedBy} has changed` : 'Someone has removed';
      throw refused('stale', 'stale', `${what} the standard title since you opened it. Yours has not been stored.`);
    }
    const source = checked && {
      text: checked.text,
      logos: checked.logos,
      changedBy: actor.name,
      changedAt: timestamp(),
    };
    const stored = source && { ...source, revision: createHash('sha256').update(JSON.stringify(source)).digest('hex') };
    await writeSetting(store, 'site', checked?.site.tree);
    await writeSetting(store, 'site-source', stored);
    await audit(caller, checked ? 'site.set' : 'site.remove', 'standard title');
    return stored ?? NONE;
  });
}
