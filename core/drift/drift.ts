import type { Diagnostic, Path, Span } from '../diagnostics/diagnostic.ts';

/** The most serious first. */
export const IMPACTS = ['stops', 'may-change-results', 'harmless'] as const;

/** A place where a notebook names a field. In an editor, `span` is the name within the text at `path`. */
export interface FieldUse {
  /** Missing for a declaration under the file's `fields` or `descriptors`. */
  readonly transaction?: string;
  readonly part:
    | 'fields'
    | 'descriptors'
    | 'link'
    | 'lookups'
    | 'worksheet'
    | 'selection'
    | 'calculation'
    | 'logic'
    | 'tabular'
    | 'letter'
    | 'burst'
    | 'destination'
    | 'exits';
  readonly path: Path;
  readonly span?: Span;
}

/** How a field differs from what the notebook remembers of it. */
export interface Drift {
  readonly file: string;
  readonly field: string;
  readonly change: 'missing' | 'retyped';
  readonly impact: (typeof IMPACTS)[number];
  /** Formats as they are written under `remembered`. */
  readonly was: string;
  readonly now?: string;
  /** What follows from a new format, as a sentence. */
  readonly reason?: string;
  /** The name that a missing field most likely has now. */
  readonly rename?: string;
  readonly uses: readonly FieldUse[];
}

/** Each transaction reports the fields that it needs. This keeps the most serious report of each field. */
export function withEachDriftOnce(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const worst = new Map<string, Drift>();
  const keyOf = ({ file, field }: Drift): string => JSON.stringify([file, field]);
  for (const drift of diagnostics.flatMap((each) => each.drift ?? [])) {
    const known = worst.get(keyOf(drift));
    if (!known || IMPACTS.indexOf(drift.impact) < IMPACTS.indexOf(known.impact)) worst.set(keyOf(drift), drift);
  }
  return diagnostics.filter(({ drift }) => !drift || (worst.get(keyOf(drift)) === drift && worst.delete(keyOf(drift))));
}
