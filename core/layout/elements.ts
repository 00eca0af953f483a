import { type Diagnostic, type Path } from '../diagnostics/diagnostic.ts';
import { type Level } from '../planning/plan.ts';
import { type ElementSpec, type ItemSpec, type LayoutSpec } from './schema.ts';

// prettier-ignore
const KINDS = [
  'title', 'preface', 'header', 'broughtForward', 'headers', 'list', 'footers', 'carriedForward', 'pageFooter', 'appendix',
] as const;

export type ElementKind = (typeof KINDS)[number];

/** An element as the notebook has it. */
export interface WrittenElement {
  readonly kind: ElementKind;
  /** Of a group's header or footer. NaN if its key is no level. */
  readonly level?: Level;
  readonly spec: ElementSpec;
  readonly path: Path;
}

export interface WrittenItem {
  readonly spec: ItemSpec;
  readonly path: Path;
  /** From 1. */
  readonly line: number;
}

export const LOGO_LINES = 3;

/** `path` is that of the layout. */
export function elementsOf(layout: LayoutSpec, path: Path): WrittenElement[] {
  return KINDS.flatMap((kind): WrittenElement[] => {
    if (kind !== 'headers' && kind !== 'footers')
      return layout[kind] ? [{ kind, spec: layout[kind], path: [...path, kind] }] : [];
    return Object.entries(layout[kind] ?? {}).map(([key, spec]) => {
      return { kind, level: /^grand$/i.test(key) ? 'grand' : Number(key), spec, path: [...path, kind, key] };
    });
  });
}

export function itemsOf({ spec: { items = [], bare }, path }: WrittenElement): WrittenItem[] {
  let line = 1;
  return items.map((spec, i) => ({
    spec,
    path: [...path, ...(bare ? [] : ['items']), i],
    line: (line = spec.line ?? line),
  }));
}

export function linesOfItem({ logo, height = LOGO_LINES }: ItemSpec): number {
  return logo === undefined ? 1 : height;
}

export function linesOf(spec: ElementSpec, items: readonly WrittenItem[]): number {
  return items.reduce((most, item) => Math.max(most, item.line + linesOfItem(item.spec) - 1), spec.lines ?? 0);
}

export function isForward(kind: ElementKind): boolean {
  return kind === 'broughtForward' || kind === 'carriedForward';
}

/** Whether it prints once a page, and not once for each record or group. */
export function isPaged(kind: ElementKind): boolean {
  return kind === 'title' || kind === 'header' || kind === 'pageFooter' || isForward(kind);
}

/** The groups whose sums go from page to page. To design the lines that carry them is to ask for them. */
export function carriedLevel({ carryForward, broughtForward, carriedForward }: LayoutSpec): Level | undefined {
  return (carryForward ?? ((broughtForward?.items ?? carriedForward?.items) && 'grand')) || undefined;
}

/** A fault in one of the site's elements has no place in the notebook but its transaction. */
export function atSite(diagnostic: Diagnostic, { kind }: WrittenElement, transaction: Path): Diagnostic {
  const message = `In the site's ${kind}: ${diagnostic.message} A ${kind} under this transaction's layout takes its place.`;
  return { ...diagnostic, message, path: [...transaction, 'name'], span: undefined, fix: undefined };
}
