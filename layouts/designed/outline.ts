import { type ItemSpec, type LayoutSpec, type Result } from '../../core/index.ts';

export interface ElementOutline {
  readonly kind: Exclude<keyof LayoutSpec, 'look' | 'carryForward' | 'continued'>;
  readonly level?: number | 'grand';
  readonly control?: string;
  readonly path: readonly string[];
  readonly designed: boolean;
  readonly lines: number;
  readonly items: readonly (ItemSpec & { line: number; column: number; length: number })[];
}

export interface Outline {
  readonly width: number;
  readonly rows: number;
  readonly elements: readonly ElementOutline[];
}

export function outlineOf(result: Result, layout?: LayoutSpec): Outline {
  return { width: result.options.lineSize ?? 72, rows: layout ? 0 : 60, elements: [] };
}
