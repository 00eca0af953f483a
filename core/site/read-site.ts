import { planTransaction } from '../chains/chain.ts';
import { type Catalog, type DataFile } from '../columns/catalog.ts';
import { arrowTable } from '../columns/store.ts';
import { type Diagnostic, FanfoldError, isError } from '../diagnostics/diagnostic.ts';
import { located } from '../document/notebook.ts';
import { readYaml, type Tree } from '../document/read-yaml.ts';
import { type Source } from '../document/source.ts';
import { dataUrl } from '../values/data-url.ts';
import { aboutSite, siteOf, trialOf } from './site-of.ts';
import { logoType } from './logos.ts';
import { type Site } from './site.ts';

type ReadPicture = NonNullable<Catalog['picture']>;

const NO_FIELDS: DataFile = {
  names: [],
  detected: {},
  read: () => Promise.resolve({ table: arrowTable([], [], 0), fields: [], warnings: [] }),
};

function withLogosInside(tree: Tree, pictures: ReadonlyMap<Tree, Uint8Array>): Tree {
  if (typeof tree !== 'object') return tree;
  if (Array.isArray(tree)) return tree.map((each) => withLogosInside(each, pictures));
  const entries = Object.entries(tree).map(([key, value]) => {
    const bytes = key === 'logo' && pictures.get(value);
    return [key, bytes ? dataUrl(`${logoType(bytes)}`, bytes) : withLogosInside(value, pictures)] as const;
  });
  return Object.fromEntries(entries);
}

function inSiteWords(diagnostic: Diagnostic): Diagnostic {
  const name = diagnostic.code === 'unknown-field' && /^There is no field (.*?)\.( |$)/.exec(diagnostic.message)?.[1];
  if (!name) return diagnostic;
  const message = `A site's layout serves every report, so it can print system variables such as *DATX, but not the field ${name}.`;
  return { ...diagnostic, message, fix: undefined };
}

/** Tries the layout on a report without fields: what passes there suits every report. */
async function checked(tree: Tree, readPicture: ReadPicture): Promise<Site> {
  const trial = trialOf(tree);
  const pictures = new Map<Tree, Uint8Array>();
  const picture: ReadPicture = async (path) => {
    const bytes = pictures.get(path) ?? (await readPicture(path));
    pictures.set(path, bytes);
    return bytes;
  };
  const worksheet = [{ field: '*DATX', seq: { ownLine: false, number: 1, stack: 0 } }];
  const document = { ...trial, transactions: [{ ...trial.transactions[0], worksheet }] };
  const { diagnostics } = await planTransaction(document, 0, { open: () => Promise.resolve(NO_FIELDS), picture });
  if (diagnostics.some(isError)) throw new FanfoldError(aboutSite(diagnostics).map(inSiteWords));
  return siteOf(withLogosInside(tree, pictures));
}

/** Reads a site file's text. `name` is what diagnostics call it. Throws a `FanfoldError` with places in it. */
export async function readSite(text: string, name: string, readPicture: ReadPicture): Promise<Site> {
  let source: Source = { name, text };
  try {
    const yaml = readYaml(text);
    source = { name, text, yaml };
    return await checked(yaml.tree, readPicture);
  } catch (thrown) {
    throw thrown instanceof FanfoldError ? new FanfoldError(located(source, thrown.diagnostics)) : thrown;
  }
}
