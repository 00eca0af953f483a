import {
  atSite,
  type Diagnostic,
  type ElementKind,
  FanfoldError,
  linesOf,
  type Path,
  type Result,
} from '../../core/index.ts';
import { fixedContent } from '../cells/cell.ts';
import { type Element, type Folio, type Grouping, type NewPage, type Parts } from '../pages/layout.ts';
import { groupName, keyText, nameContent } from '../standard/labels.ts';
import { remarks, standardTitle } from '../standard/page-top.ts';
import { type Body } from '../standard/standard-layout.ts';
import { mayBe } from './attributes.ts';
import { CONTINUED, markedAsContinued } from './continued.ts';
import { linesFor } from './element.ts';
import { type Elements, elementsOf, isElement, type Level } from './elements.ts';
import { entryStarts } from './entries.ts';

export interface DesignedParts extends Parts {
  /** Of designed items that do not print whole. */
  readonly warnings: readonly Diagnostic[];
}

/** Gives each element's lines, and notes what its layout says of it. */
class Assembly {
  readonly newPages = new Map<Element, NewPage>();
  readonly paths = new Map<Element, Path>();
  readonly warnings: Diagnostic[] = [];
  readonly elements: Elements;
  private readonly body: Body;
  private readonly result: Result;

  constructor(body: Body, result: Result, folio: Folio) {
    this.body = body;
    this.result = result;
    this.elements = elementsOf(body, result, folio);
    const faults = this.elements.placed.flatMap(({ element, faults: own }) =>
      own.map((each) => (element.isSites ? atSite(each, element, result.path) : each)),
    );
    if (faults.length) throw new FanfoldError(faults);
  }

  designed(kind: ElementKind, level?: Level): Element | undefined {
    const {
      body,
      result,
      elements: { sheet, placed },
    } = this;
    const own = placed.find(({ element }) => isElement(kind, level)(element));
    if (!own) return undefined;
    const warnings: Diagnostic[] = [];
    const lines = linesFor(own, {
      sheet,
      result,
      warnings,
      stripe: body.list.at(0)?.items.find(({ style }) => style === 'stripe'),
    });
    this.warnings.push(
      ...warnings.map((each) => (own.element.isSites ? atSite(each, own.element, result.path) : each)),
    );
    return lines;
  }

  element(
    kind: ElementKind,
    level?: Level,
    lines = this.designed(kind, level) ?? this.elements.standard(kind, level),
  ): Element {
    const own = this.result.design?.elements.find(isElement(kind, level));
    if (!own) return lines;
    const { newPageBefore: before, newPageAfter: after, lines: least = 0 } = own.spec;
    const element = [...lines, ...Array.from({ length: least - lines.length }, () => ({ items: [] }))];
    if (before || after) this.newPages.set(element, { before, after });
    if (own.items && !own.isSites) this.paths.set(element, own.path);
    return element;
  }

  groupings(): Grouping[] {
    const {
      body,
      result,
      elements: { sheet },
    } = this;
    const { design, tabular } = result;
    const levels = tabular?.levels ?? result.levels;
    const own = levels.flatMap(({ level, control }, depth): Grouping[] => {
      const usual =
        depth < levels.length - Number(result.summary || Boolean(tabular)) ? body.groupings[depth] : undefined;
      const written = design?.elements.filter((each) => each.level === level) ?? [];
      if (!control || (!usual && !written.length)) return [];
      const starts = usual?.starts ?? entryStarts(level, result);
      const [header, footer] =
        tabular && usual
          ? [usual.header, usual.footer]
          : [this.element('headers', level), this.element('footers', level)];
      const marked = (): Element =>
        header.some(({ items }) => items.some(({ cell }) => cell))
          ? markedAsContinued(header, starts.length - 1, sheet)
          : [{ items: [sheet.across(nameContent(control, result, '', CONTINUED), 'key')] }];
      return [
        {
          starts,
          header,
          footer,
          spaced: Boolean(usual?.spaced) || header.length + footer.length > 0,
          continued: design?.spec.continued ? marked() : undefined,
          restarts: written.some(({ spec }) => spec.restartPages),
          label: (group) => groupName(control, keyText(control, group, result)),
        },
      ];
    });
    // Further groupings only set the entries apart.
    return [
      ...own,
      ...body.groupings.slice(levels.length - Number(levels.length > 0 && (result.summary || Boolean(tabular)))),
    ];
  }
}

/** All the elements of a report: those of its design, and the standard body's for the rest. */
export function partsOf(body: Body, result: Result, folio: Folio): DesignedParts {
  const { design, tabular } = result;
  const assembly = new Assembly(body, result, folio);
  const { elements, newPages, paths, warnings } = assembly;
  const { sheet } = elements;

  const designed = assembly.designed('title');
  const top = designed ? { title: designed, appendix: [] } : standardTitle(sheet, result, folio);
  const end = designed ? linesOf({}, design?.elements.find(isElement('title'))?.items ?? []) : top.title.length - 1;
  const title = assembly.element(
    'title',
    undefined,
    top.title.toSpliced(end, 0, ...remarks(sheet, result, body.caption)),
  );
  // A table's columns come from the data, so their headings print whatever stands above them.
  const header = assembly.element(
    'header',
    undefined,
    tabular && [...(assembly.designed('header') ?? []), ...elements.standard('header')],
  );
  const carried = design?.carried;
  const parts = {
    title,
    header,
    preface: assembly.element('preface'),
    entries: body.entries,
    list: assembly.element('list'),
    groupings: assembly.groupings(),
    forward: carried && {
      starts: entryStarts(carried.level, result),
      brought: assembly.element('broughtForward'),
      carried: assembly.element('carriedForward'),
    },
    ending: result.count
      ? assembly.element('footers', 'grand')
      : [{ items: [sheet.across(fixedContent('There are no records to report.'), 'plain')] }],
    pageFooter: assembly.element('pageFooter'),
    appendices: [assembly.element('appendix'), top.appendix].filter(({ length }) => length),
  };
  const hasItalics = elements.placed.some(({ items }) => items.some(({ item }) => mayBe(item.spec, 'italic')));
  return { ...parts, width: sheet.grid.width, characters: sheet.characters, hasItalics, newPages, paths, warnings };
}
