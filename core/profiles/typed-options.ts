import { type Diagnostic } from '../diagnostics/diagnostic.ts';
import { type Tree } from '../document/read-yaml.ts';
import { type Options } from '../document/schema.ts';
import { validate } from '../document/validate.ts';

/** Options as a notebook has them under `options`. Numbers and booleans stand for their text. */
export type TypedOptions = Readonly<Record<string, unknown>>;

export function treeOf(value: unknown): Tree {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (Array.isArray(value)) return value.map(treeOf);
  if (typeof value !== 'object' || !value) return undefined;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, treeOf(each)]));
}

/** Reads them with a notebook's own checks. The diagnostics' paths start below `options`. */
export function readOptions(typed: TypedOptions): { options: Options; diagnostics: Diagnostic[] } {
  const { document, diagnostics } = validate({
    fanfold: '1',
    transactions: [{ name: 'PROFILE', file: 'FILE', options: treeOf(typed) }],
  });
  return {
    options: document?.transactions[0].options ?? {},
    diagnostics: diagnostics.map((each) => ({ ...each, path: each.path?.slice(3, 4) })),
  };
}
