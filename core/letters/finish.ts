import { takeValues } from '../columns/occurrences.ts';
import { sequence } from '../columns/vector.ts';
import { type Diagnostic, type Path, warning } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { type BreakLevel, type FunctionValues, type Result, type ResultField } from '../engine/result.ts';
import { applyFunction } from '../engine/system-functions.ts';
import { groupsThatVary } from '../engine/varying.ts';
import { type Level } from '../planning/plan.ts';
import { type Collation } from '../values/collation.ts';
import { type Placeholder } from './placeholders.ts';
import { type LetterResult, type LetterValues } from './result.ts';
import { type LetterPart } from './schema.ts';

/** Fields go by their names in the result. */
export interface LetterPlan extends Pick<LetterResult, LetterPart> {
  /** Missing for a letter per record. */
  readonly level?: Level;
  readonly placeholders: readonly { readonly mark: Placeholder; readonly field: string; readonly path: Path }[];
  readonly columns: readonly string[];
  /** The worksheet's own functions, which print under the table. */
  readonly totals: readonly { readonly field: string; readonly name: SystemFunction }[];
  /** What only the text names and data has no use for: system variables, and occurrences of a listed field. */
  readonly unlisted: readonly string[];
}

export function withLetters(plan: LetterPlan, result: Result, collation: Collation): Result {
  const { level, text, header, footer } = plan;
  const fieldNamed = (name: string): ResultField => result.fields.find((each) => each.name === name) as ResultField;
  const own: BreakLevel | undefined =
    level === 'grand' ? result.grand : result.levels.find((each) => each.level === level);
  const whole = result.count ? Int32Array.of(0, result.count) : Int32Array.of(0);
  const starts = level === undefined ? sequence(result.count + 1) : level === 'grand' ? whole : (own?.starts ?? whole);
  const firsts = starts.subarray(0, -1);
  const applied = (name: SystemFunction, field: ResultField): FunctionValues =>
    own?.functions.find((each) => each.field === field && each.name === name) ?? {
      ...applyFunction(name, field.values(), starts, collation, result.options.legacy),
      field,
      name,
    };

  const warnings = new Map<ResultField, Diagnostic>();
  const values = plan.placeholders.map(({ mark, field: name, path }): LetterValues => {
    const { mask, optional } = mark;
    const named = fieldNamed(name);
    const field = mask === undefined ? named : { ...named, mask, path };
    if (mark.function) {
      const { format, vector } = applied(mark.function, named);
      const isCount = mark.function.endsWith('CNT');
      // A count takes no mask from its field, but it does take its own.
      if (isCount && mask) return { format, vector, optional, field: { ...field, format } };
      return { format, vector, optional, field, role: mark.function };
    }
    const control = result.levels.find(
      (each) => each.control?.field === named && Number(each.level) <= Number(level),
    )?.control;
    if (control?.breakOn !== undefined && control === own?.control && mask === undefined && named.mask === undefined)
      return { ...control, optional, role: 'part' };
    const varying = level === undefined || control || warnings.has(named) ? 0 : groupsThatVary(named, starts).length;
    if (varying) {
      const message = `The records of ${counted(varying, 'letter')} differ in ${name}, and only the first one's value prints. Show it in the {TABLE}, or use a function such as {MAX(${mark.name})}.`;
      warnings.set(named, warning('letter-varies', message, { path, span: mark.span }));
    }
    return { ...takeValues(named.values(), firsts), field, optional };
  });

  // A control field that only the text names has no column, so the table must head its groups.
  const inTable = ({ control, ...rest }: BreakLevel): BreakLevel =>
    !control || plan.columns.includes(control.field.name)
      ? { ...rest, control }
      : { ...rest, control: { ...control, field: { ...control.field, sequence: undefined } } };
  const functions = plan.totals.map(({ field, name }) => applied(name, fieldNamed(field)));
  return {
    ...result,
    fields: result.fields.filter(({ name }) => !plan.unlisted.includes(name)),
    warnings: [...result.warnings, ...warnings.values()],
    letter: {
      text,
      header,
      footer,
      level,
      letters: { level: 'grand', starts, functions },
      values,
      masked: values.filter((_, i) => plan.placeholders[i].mark.mask !== undefined),
      columns: plan.columns.map(fieldNamed),
      levels: result.levels.filter((each) => level === 'grand' || Number(each.level) > Number(level)).map(inTable),
    },
  };
}
