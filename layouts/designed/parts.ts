import { type Result } from '../../core/index.ts';
import { fixedContent } from '../cells/cell.ts';
import { type Folio, type Parts } from '../pages/layout.ts';
import { pageTop } from '../standard/page-top.ts';
import { type Body } from '../standard/standard-layout.ts';

/** All the elements of a report: those of its design, and the standard body's for the rest. */
export function partsOf(body: Body, result: Result, folio: Folio): Parts {
  const { sheet, entries, list, groupings } = body;
  const { title, header, appendix } = pageTop(body, result, folio);
  return {
    ...{ title, header, entries, list, groupings, preface: [], pageFooter: [] },
    width: sheet.grid.width,
    characters: sheet.characters,
    ending: result.count
      ? body.ending
      : [{ items: [sheet.across(fixedContent('There are no records to report.'), 'plain')] }],
    appendices: appendix.length ? [appendix] : [],
  };
}
