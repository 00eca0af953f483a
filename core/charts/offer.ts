// What a planned report has that a chart could show.
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { type PlannedField } from '../planning/plan.ts';
import { type Report, type ReportContext } from '../planning/report-type.ts';
import { isNumeric } from '../values/format.ts';

export interface OfferedFigure {
  readonly field: string;
  readonly name: SystemFunction;
  /** Missing where records are counted. */
  readonly planned?: PlannedField;
  /** Whether the report has it for each value of the first axis, of the second, and for each pair of the two. */
  readonly alone: readonly boolean[];
  readonly paired: boolean;
}

export interface Offer {
  /** A summary's two outermost control fields; or a table's outermost, and its across field. */
  readonly axes: readonly PlannedField[];
  readonly figures: readonly OfferedFigure[];
}

function isNumber({ checker }: ReportContext, name: SystemFunction, field?: PlannedField): boolean {
  return /CNT/.test(name) || Boolean(field && (isNumeric(field.slot.format) || checker.isFormless(field.slot)));
}

function tableOffer(context: ReportContext, fields: readonly PlannedField[]): Offer {
  const { control = [], analyze, functions = [] } = context.spec.tabular ?? {};
  const planned = analyze === undefined ? undefined : fields[control.length + 1];
  const names = functions.length ? functions : ([isNumber(context, 'SUM', planned) ? 'SUM' : 'CNT'] as const);
  const field = planned?.output.name ?? 'RECORDS';
  return {
    axes: control.length ? [fields[0], fields[control.length]] : [fields[0]],
    figures: [...new Set(names)]
      .filter((name) => isNumber(context, name, planned))
      .map((name) => ({ field, name, planned, alone: [true, true], paired: control.length > 0 })),
  };
}

function breaksOffer(context: ReportContext, fields: readonly PlannedField[]): Offer {
  const levelOf = ({ sort }: PlannedField): number => sort?.level ?? 0;
  const axes = fields
    .filter(({ sort }) => sort?.control)
    .sort((a, b) => levelOf(a) - levelOf(b))
    .slice(0, 2);
  const figures = fields.flatMap((planned) => {
    const [outer = [], inner = []] = axes.map((axis) => planned.functions.get(levelOf(axis)));
    return [...new Set([...outer, ...inner])]
      .filter((name) => isNumber(context, name, planned))
      .map((name) => {
        const places = { alone: [outer.includes(name), false], paired: inner.includes(name) };
        return { field: planned.output.name, name, planned, ...places };
      });
  });
  return { axes, figures };
}

export function offerOf(context: ReportContext, { fields }: NonNullable<Report>): Offer {
  const { type, tabular } = context.spec;
  return (type ?? (tabular && 'tabular')) === 'tabular' ? tableOffer(context, fields) : breaksOffer(context, fields);
}
