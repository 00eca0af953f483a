import { type Diagnostic, error, FanfoldError } from '../diagnostics/diagnostic.ts';
import { advice, listed, nearest, quoted } from '../diagnostics/wording.ts';
import { type Tree } from '../document/read-yaml.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { KEY_OF } from '../document/source.ts';
import { validate } from '../document/validate.ts';
import { type LayoutSpec } from '../layout/schema.ts';
import { type Site } from './site.ts';

const VERSION = '1';
const KEYS = ['fanfoldSite', 'layout'];
/** The parts of a layout that need no field, and so suit every report. */
const SHARED: readonly (keyof LayoutSpec)[] = ['look', 'title', 'preface', 'pageFooter', 'appendix', 'continued'];

function keysOf(tree: Tree): Readonly<Record<string, Tree>> {
  return typeof tree === 'object' && !Array.isArray(tree) ? tree : {};
}

/** What is said of the trial's transaction is said of the site file. */
export function aboutSite(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.map((each) => ({ ...each, path: each.path?.[2] === 'layout' ? each.path.slice(2) : ['layout'] }));
}

function versionFault(tree: Tree): Diagnostic | undefined {
  const { fanfoldSite: version, fanfold } = keysOf(tree);
  if (version === VERSION) return undefined;
  if (typeof version !== 'string') {
    const is = fanfold === undefined ? '' : ' This one is a notebook.';
    return error('missing-key', `A site file starts with fanfoldSite: ${VERSION}.${is}`, { path: [] });
  }
  const newer = Number(version) > Number(VERSION) ? ' The file comes from a newer release.' : '';
  const message = `fanfoldSite: ${quoted(version)} is not a version that this release reads; it reads ${VERSION}.${newer}`;
  return error('bad-value', message, { path: ['fanfoldSite'] });
}

/** A notebook whose one transaction has the site's layout, so that a notebook's checks serve for it. */
export function trialOf(tree: Tree): NotebookDocument {
  const version = versionFault(tree);
  if (version) throw new FanfoldError([version]);
  const { layout } = keysOf(tree);
  const unknown = Object.keys(keysOf(tree))
    .filter((key) => !KEYS.includes(key))
    .map((key) => {
      const fix = nearest(key, KEYS);
      const hint = SHARED.some((each) => each === key) ? ' Put it under layout.' : advice(fix, KEYS);
      return error('unknown-key', `${quoted(key)} is not a key of a site file.${hint}`, { path: [key, KEY_OF], fix });
    });
  const { document, diagnostics } = validate({
    fanfold: '1',
    files: { REPORT: { csv: '' } },
    transactions: [{ name: 'SITE', file: 'REPORT', layout }],
  });
  const own = Object.keys(document?.transactions[0].layout ?? {})
    .filter((key) => !SHARED.some((each) => each === key))
    .map((key) => {
      const message = `${key} depends on a report's fields, so it belongs in a notebook. A site can set ${listed(SHARED, 'and')}.`;
      return error('unknown-key', message, { path: ['layout', key, KEY_OF] });
    });
  const faults = [...unknown, ...aboutSite(diagnostics), ...own];
  if (!document || faults.length) throw new FanfoldError(faults);
  return document;
}

/** The site of a file's values. Throws a `FanfoldError` if they have the wrong shape. */
export function siteOf(tree: Tree): Site {
  return { layout: trialOf(tree).transactions[0].layout, tree };
}
