import { type Path } from '../diagnostics/diagnostic.ts';
import { advice, listed } from '../diagnostics/wording.ts';
import { KEY_OF } from '../document/source.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { named } from '../language/names.ts';
import { type Checker } from '../planning/checker.ts';
import { type PlannedField } from '../planning/plan.ts';
import { type Report, type ReportContext } from '../planning/report-type.ts';
import { type Mention } from '../planning/scope.ts';
import { CHART_LIMITS } from './chart.ts';
import { type ChartPlan, withChart } from './make-chart.ts';
import { eachOf } from './mentions.ts';
import { type Offer, type OfferedFigure, offerOf } from './offer.ts';
import { type ChartSpec } from './schema.ts';

const ADDS_UP = /SUM|CNT/;

function figureName({ name, field }: OfferedFigure): string {
  return `${name} of ${field}`;
}

/** The one of some fields that a name means. `lacks` finishes the message for a field that is none of them. */
function oneOf(
  checker: Checker,
  mention: Mention,
  fields: readonly PlannedField[],
  lacks: string,
): PlannedField | undefined {
  const names = [...new Set(fields.map(({ output }) => output.name))];
  const own = named(mention.name, fields, ({ output }) => output.name).at(0);
  const slot = own?.slot ?? checker.mentioned(mention);
  const found = own ?? fields.find((field) => field.slot === slot);
  if (found || !slot) return found;
  const fix = names.length === 1 ? names[0] : undefined;
  return checker.error('chart-field', `${mention.name} ${lacks}${advice(undefined, names)}`, mention, fix);
}

function chosenFigures(checker: Checker, spec: ChartSpec, { figures }: Offer, path: Path): OfferedFigure[] {
  const planned = figures.flatMap((figure) => figure.planned ?? []);
  const fields = eachOf<string>(spec.field, [...path, 'field']).map((mention) =>
    oneOf(checker, mention, planned, 'has no function in this report that a chart could show.'),
  );
  if (fields.includes(undefined)) return [];
  const pools = fields.length ? fields.map((own) => figures.filter((each) => each.planned === own)) : [figures];
  const wanted = eachOf<SystemFunction>(spec.function, [...path, 'function']);
  const chosen = pools.flatMap((pool) => {
    if (!wanted.length) {
      const suiting = spec.type === 'stacked' ? pool.find(({ name }) => ADDS_UP.test(name)) : undefined;
      return pool.find(({ name }) => name === 'SUM') ?? suiting ?? pool[0];
    }
    return wanted.flatMap(({ name, path }) => {
      const message = `The report has no ${name}${fields.length ? ` of ${pool[0].field}` : ''} to draw. Add it to the functions, or choose ${listed(pool.map(figureName), 'or')}.`;
      return pool.find((each) => each.name === name) ?? checker.error('chart-figure', message, { path }) ?? [];
    });
  });
  return [...new Set(chosen)];
}

function refusalOf({ axes, figures }: Offer, { spec }: ReportContext): string | undefined {
  if ((spec.type ?? (!spec.tabular && spec.letter && 'letter')) === 'letter')
    return 'A letter cannot have a chart. Draw it in a summary or a table of its own.';
  if (!axes.length) return 'A chart needs groups to compare. Give a field sort: C1, or make the report a table.';
  if (figures.length) return undefined;
  return `A chart needs a number for each ${axes[0].output.name}. Give a field a function such as SUM or CNT at that level.`;
}

/** Why the report's figures cannot be set out as the plan says, and under which key. */
function conflictOf({ spec, figures, by, series }: ChartPlan, { axes }: Offer): [Path, string] | undefined {
  const names = axes.map(({ output }) => output.name);
  const unsummed = figures.find(({ name }) => !ADDS_UP.test(name));
  if (spec.type === 'stacked' && unsummed)
    return [
      ['type'],
      `Stacked bars show a whole and its parts, but ${figureName(unsummed)} does not add up. Draw it as bar or line.`,
    ];
  if (spec.type === 'line' && spec.horizontal) return [['horizontal', KEY_OF], 'Only bars can lie on their side.'];
  if (spec.type === 'line' && spec.top)
    return [['top', KEY_OF], 'top puts bars in order of size, and is not for lines.'];
  if (figures.length > CHART_LIMITS.series)
    return [[], `That is ${figures.length} figures, but a chart has at most ${CHART_LIMITS.series} colours.`];
  if (series !== undefined && (series === by || axes.length < 2))
    return [['series'], `${names[series]} cannot both lie along the axis and give the colours.`];
  if (series !== undefined && figures.length > 1)
    return [['series'], 'Each figure has its own colour already. Name one figure, or leave series out.'];
  if (series !== undefined && !figures[0].paired)
    return [
      ['series'],
      `The report has no ${figureName(figures[0])} for each ${names[1]}. Add it to that level's functions.`,
    ];
  const lacking = figures.length > 1 || !figures[0].paired ? figures.find(({ alone }) => !alone[by ?? 0]) : undefined;
  if (!lacking) return undefined;
  return [
    by === undefined ? [] : ['by'],
    `The report has no ${figureName(lacking)} for each ${names[by ?? 0]} as a whole. Make that the first control field, or draw one figure that both levels have.`,
  ];
}

/** Checks a chart against its report. Undefined means that a fault has been reported. */
export function planChart(context: ReportContext, spec: ChartSpec, report: NonNullable<Report>): Report {
  const [{ checker }, path, offer] = [context, [...context.path, 'chart'], offerOf(context, report)];
  const refusal = refusalOf(offer, context);
  if (refusal) return checker.error('chart-report', refusal, { path });

  const before = checker.diagnostics.length;
  const figures = chosenFigures(checker, spec, offer, path);
  const [by, series] = (['by', 'series'] as const).map((key) => {
    const lacks = 'is not one of the outermost fields that the report groups by.';
    const found =
      spec[key] === undefined
        ? undefined
        : oneOf(checker, { name: spec[key], path: [...path, key] }, offer.axes, lacks);
    return found && offer.axes.indexOf(found);
  });
  if (checker.diagnostics.length > before || !figures.length) return undefined;

  const choices = {
    axes: offer.axes.map(({ output }) => output.name),
    figures: offer.figures.map(({ field, name }) => ({ field, name })),
  };
  const descending = Boolean(offer.axes.at(1)?.sort?.descending);
  const plan: ChartPlan = { spec, path, figures, by, series, choices, descending };
  const conflict = conflictOf(plan, offer);
  if (conflict) return checker.error('chart-figure', conflict[1], { path: [...path, ...conflict[0]] });
  return {
    ...report,
    finish: (result, frame, order) => withChart(report.finish?.(result, frame, order) ?? result, plan, order),
  };
}
