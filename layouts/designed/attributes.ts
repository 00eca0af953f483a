import { type Attributes, type DesignItem, type ElementKind, isValue, type ItemSpec } from '../../core/index.ts';
import { type Item } from '../pages/layout.ts';
import { type TextStyle } from '../pages/page.ts';

const KEYS = ['bold', 'italic', 'underline', 'reverse', 'blink', 'hidden', 'color'] as const;

export function attributesOf(spec: Attributes): Attributes | undefined {
  const own = KEYS.filter((key) => spec[key] !== undefined);
  return own.length ? Object.fromEntries(own.map((key) => [key, spec[key]])) : undefined;
}

/** An item's own attributes, under those of each rule that holds. A later rule wins. */
export function attributesFor({ spec, holds }: DesignItem): Item['attributes'] {
  const own = attributesOf(spec);
  if (!holds.length) return own && (() => own);
  // Each choice of rules gets one object, which is found again without making garbage.
  interface Choice {
    readonly attributes?: Attributes;
    readonly more: (Choice | undefined)[];
  }
  const none: Choice = { attributes: own, more: [] };
  return (index) => {
    let choice = none;
    for (let i = 0; i < holds.length; i++)
      if (holds[i][index])
        choice = choice.more[i] ??= {
          attributes: { ...choice.attributes, ...attributesOf(spec.when?.[i] ?? {}) },
          more: [],
        };
    return choice.attributes;
  };
}

/** Whether an item, or one of its rules, sets an attribute. */
export function mayBe(spec: ItemSpec, key: 'italic' | 'hidden'): boolean {
  return [spec, ...(spec.when ?? []), ...(key === 'hidden' ? [] : (spec.dynamic ?? []))].some((each) => each[key]);
}

export function isAlwaysHidden({ hidden, when = [] }: ItemSpec): boolean {
  return Boolean(hidden) && when.every((rule) => rule.hidden !== false);
}

export function hasFunction({ pieces }: DesignItem): boolean {
  return pieces.some((piece) => isValue(piece) && piece.function);
}

/** The style of an item that names none. `isFirst` is for the first of its element that prints words. */
export function usualStyle(kind: ElementKind, level: unknown, { heading }: ItemSpec, isFirst: boolean): TextStyle {
  if (heading !== undefined && kind !== 'title') return kind === 'list' ? 'aside' : 'heading';
  if (kind === 'title') return isFirst ? 'title' : 'plain';
  if (kind === 'footers') return level === 'grand' ? 'total' : 'subtotal';
  const styles = {
    header: 'heading',
    headers: 'key',
    broughtForward: 'subtotal',
    carriedForward: 'subtotal',
    pageFooter: 'note',
  } as const;
  return kind in styles ? styles[kind as keyof typeof styles] : 'plain';
}
