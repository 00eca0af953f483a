import { type Catalog } from '../columns/catalog.ts';
import { type Path } from '../diagnostics/diagnostic.ts';
import { KEY_OF } from '../document/source.ts';
import { type PlannedField } from '../planning/plan.ts';
import { type Report, type ReportContext } from '../planning/report-type.ts';
import { checkItem, type Logos, logosOf, type PlannedItem } from './check-item.ts';
import { checkLines } from './check-lines.ts';
import { checkLevel, type ElementContext, identityOf, type PlannedValue } from './check-value.ts';
import { isValue } from './design.ts';
import { atSite, carriedLevel, elementsOf, isForward, isPaged, itemsOf, type WrittenElement } from './elements.ts';
import { type LayoutPlan, type PlannedElement, withDesign } from './finish.ts';
import { type LayoutSpec } from './schema.ts';

type LayoutContext = Omit<ElementContext, 'element'>;

const MAX_ITEMS = 5000;
const TABULAR_KEYS = ['look', 'title', 'preface', 'header', 'pageFooter', 'appendix', 'continued'];
const LETTER_KEYS = ['look'];

/** The keys of the notebook's layout over the site's that mean something for this type of report. */
function applicable({ checker, spec, path }: ReportContext, type: string, site: LayoutSpec = {}): LayoutSpec {
  const keys = type === 'tabular' ? TABULAR_KEYS : type === 'letter' ? LETTER_KEYS : undefined;
  if (!keys) return { ...site, ...spec.layout };
  const why =
    type === 'letter'
      ? 'A letter is laid out by its own text, header and footer, and takes only a look from its layout'
      : 'A tabular report arranges its own rows and totals';
  const ignore = (what: string, at: Path): void =>
    checker.warn('layout-ignored', `${why}, so ${what} has no effect.`, { path: at });
  for (const key of Object.keys(spec.layout ?? {}))
    if (!keys.includes(key)) ignore(key, [...path, 'layout', key, KEY_OF]);
  const all = { ...site, ...spec.layout };
  return Object.fromEntries(Object.entries(all).filter(([key]) => keys.includes(key)));
}

function checkElementKeys({ checker, element: { kind, spec, path } }: ElementContext): void {
  const refuse = (key: string, why: string): undefined =>
    checker.error('bad-item', why, { path: [...path, key, KEY_OF] });
  for (const key of ['newPageBefore', 'newPageAfter'] as const)
    if (spec[key] && isPaged(kind)) refuse(key, `${kind} prints on every page, so it cannot ask for a new one.`);
  if (spec.restartPages && kind !== 'headers')
    refuse('restartPages', "restartPages belongs on a group's header, under headers.");
}

async function checkItems(context: ElementContext, logos: Logos): Promise<PlannedItem[] | undefined> {
  const { checker, element } = context;
  const written = itemsOf(element);
  if (written.length > MAX_ITEMS)
    return checker.error('limit', `An element may have ${MAX_ITEMS} items at most.`, { path: element.path });
  const items: PlannedItem[] = [];
  for (const each of written) {
    const item = await checkItem(context, each, logos);
    if (item) items.push(item);
  }
  checkLines(context, items);
  return element.spec.items && items;
}

function hasLevel(
  context: LayoutContext,
  { kind, level, path }: WrittenElement,
  seen: readonly WrittenElement[],
): boolean {
  const place = { path: [...path, KEY_OF] };
  if (kind === 'headers' && level === 'grand')
    return (
      context.checker.error('unknown-level', 'What prints once before all the groups is the preface.', place) ?? false
    );
  if (seen.some((each) => each.kind === kind && each.level === level))
    return context.checker.error('duplicate-value', `Level ${level} is already under ${kind}.`, place) ?? false;
  return level === undefined || checkLevel(context, level, place.path, String(path.at(-1)));
}

/** The fields that the standard lines carry: those summed at that level, or else at any. */
function carriedSums(
  { fields, carried = 'grand' }: LayoutContext,
  elements: readonly PlannedElement[],
): PlannedValue[] {
  const designed = elements.flatMap(({ kind, level, items = [] }) =>
    kind === 'footers' || kind === 'list'
      ? items.flatMap(({ pieces }) => pieces.filter(isValue).map((value) => ({ ...value, level })))
      : [],
  );
  const listed = fields.flatMap((field) =>
    [...field.functions].flatMap(([level, names]) =>
      names.map((name) => ({ ...field, listed: field, function: name, level })),
    ),
  );
  const sums = [...listed, ...designed].filter((each) => each.function === 'SUM');
  const own = sums.some(({ level }) => level === carried) ? sums.filter(({ level }) => level === carried) : sums;
  return own
    .filter(
      ({ slot }, i) =>
        own.findIndex((each) => identityOf(each.slot) === identityOf(slot) && each.slot.name === slot.name) === i,
    )
    .map(({ slot, output, listed: twin }) => ({
      slot,
      output,
      listed: twin,
      function: 'SUM',
      cover: { level: carried, runs: true },
      optional: false,
    }));
}

/** What an item calls a field: its name, with its file's where that would not be enough. */
function itemName({ checker: { scope, slots } }: ReportContext, { slot }: PlannedField): string {
  const entry = [...slots].find(([, each]) => identityOf(each) === identityOf(slot))?.[0];
  if (!entry) return slot.name;
  return (
    (scope.resolve({ name: entry.name }) === entry ? entry.name : scope.qualified(entry)) +
    slot.name.slice(entry.name.length)
  );
}

/** Adds what the layout needs to the report, and gives its result a `design`. */
export async function checkLayout(
  given: ReportContext,
  report: NonNullable<Report>,
  catalog: Catalog,
): Promise<Report> {
  const { checker, spec, path } = given;
  const type = spec.type ?? (spec.tabular ? 'tabular' : spec.letter ? 'letter' : 'list');
  const layout = applicable(given, type, catalog.site?.layout);
  const levels = report.keys.flatMap(({ control, level }) => (control ? [level] : []));
  const carryPath = [...path, 'layout', 'carryForward'];
  const asked = carriedLevel(layout);
  const carried = asked && checkLevel({ checker, levels }, asked, carryPath) ? asked : undefined;
  const context = { ...given, fields: report.fields, levels, carried, isTabular: type === 'tabular' };

  const [elements, logos] = [[] as PlannedElement[], logosOf(catalog)];
  for (const element of elementsOf(layout, [...path, 'layout'])) {
    if (!hasLevel(context, element, elements) || (isForward(element.kind) && !carried)) continue;
    const [own, before] = [{ ...context, element }, checker.diagnostics.length];
    checkElementKeys(own);
    const items = await checkItems(own, logos);
    const isSites = !spec.layout?.[element.kind];
    const reported = checker.diagnostics.splice(before);
    checker.diagnostics.push(...reported.map((each) => (isSites ? atSite(each, element, path) : each)));
    elements.push({ ...element, items, isSites });
  }
  const sums = carried ? carriedSums(context, elements) : [];
  if (carried && !sums.length && !(layout.broughtForward?.items ?? layout.carriedForward?.items)) {
    const message = 'There is no sum to carry forward. Give a field functions: [SUM] in the worksheet.';
    checker.error('bad-value', message, { path: carryPath });
  }
  const plan: LayoutPlan = {
    spec: layout,
    elements,
    carried: carried ? { level: carried, sums } : undefined,
    fields: report.fields,
    nameOf: (field) => itemName(given, field),
  };
  return {
    ...report,
    finish: (result, frame, collation) =>
      withDesign(plan, report.finish?.(result, frame, collation) ?? result, result, frame, collation),
  };
}
