import { type Values } from '../columns/occurrences.ts';
import { type BreakOn, type SystemFunction } from '../document/worksheet-codes.ts';
import { type ResultField } from '../engine/result.ts';
import { type Level } from '../planning/plan.ts';
import { type WrittenElement, type WrittenItem } from './elements.ts';
import { type Logo } from './logo.ts';
import { type LayoutSpec } from './schema.ts';
import { type LayoutVariable } from './texts.ts';

/** What a field or one of its functions is, each time that an element prints. */
export interface DesignValue {
  /** As the item prints it. */
  readonly field: ResultField;
  /** As the worksheet has it, or has all its occurrences. */
  readonly listed?: ResultField;
  readonly function?: SystemFunction;
  /** The groups that its function covers, or that it is the key of. */
  readonly level?: Level;
  readonly key?: { readonly breakOn?: BreakOn };
  /** It has one value, wherever it prints. */
  readonly isConstant: boolean;
  /** Its line is left out where it is empty or zero. */
  readonly optional: boolean;
  values(): Values;
}

export type Piece<Value = DesignValue> = string | { readonly variable: LayoutVariable } | Value;

export interface DesignItem<Value = DesignValue> extends WrittenItem {
  /** What it prints, one after another. A field is one piece, and a heading is its text. */
  readonly pieces: readonly Piece<Value>[];
  /** The field whose heading it is. */
  readonly headed?: Value;
  readonly logo?: Logo;
  /** For each rule under `when`: 1 each time that it holds. */
  readonly holds: readonly Uint8Array[];
}

export interface DesignElement extends WrittenElement {
  /** Missing if it follows the worksheet. */
  readonly items?: readonly DesignItem[];
  readonly isSites: boolean;
}

/** A result's layout, with the values that it needs. */
export interface Design {
  /** The notebook's layout over the site's. */
  readonly spec: LayoutSpec;
  /** Those of `spec` that apply to this type of report. */
  readonly elements: readonly DesignElement[];
  /** The running sums that the standard lines carry forward, with a value for each entry of the list. */
  readonly carried?: { readonly level: Level; readonly sums: readonly DesignValue[] };
  /** What an item calls a field of the result. */
  nameOf(field: ResultField): string;
}

export function isValue<Value extends object>(piece: Piece<Value>): piece is Value {
  return typeof piece !== 'string' && !('variable' in piece);
}
