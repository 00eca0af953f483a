import { type Diagnostic, type Site } from '../../core/index.ts';
import { type Drawing, drawingOf, type OutputFormat, type Paper, standardPages } from '../../layouts/index.ts';
import { pathsWithin } from '../files/read-file.ts';
import { environmentOf } from '../runs/environment.ts';
import { notebookOf, renderingOf, resultOf } from '../runs/run-notebook.ts';
import { checkedSite, logosOf, overlaid, type SiteDraft } from './stored-site.ts';

const SAMPLE = `fanfold: 1
title: Sales by region
files:
  SALES:
    csv: |
      REGION,TOWN,CUSTOMER,ORDERED,AMOUNT
      North,Aberdeen,Granite Works,2026-01-12,1250.00
      North,Inverness,Highland Stores,2026-01-19,310.50
      South,Brighton,Pier Supplies,2026-01-07,89.90
      South,Plymouth,Harbour Chandlers,2026-01-23,2044.25
transactions:
  - name: SAMPLE
    file: SALES
    worksheet:
      - { field: REGION, seq: 1, sort: C1 }
      - { field: TOWN, seq: 2 }
      - { field: CUSTOMER, seq: 3 }
      - { field: ORDERED, seq: 4 }
      - { field: AMOUNT, seq: 5, functions: [SUM] }
`;

export interface Preview {
  readonly paper: Paper;
  readonly drawing: Drawing;
  readonly warnings: readonly Diagnostic[];
}

interface Asked extends SiteDraft {
  /** Of `--site`. */
  readonly fromFile?: Site;
  readonly user: string;
  readonly fonts?: string;
  /** Without one, the answer is the first page as the notebook draws it. */
  readonly format?: OutputFormat;
}

/** Prints a sample report with a site that has not been stored. */
export async function previewOf(asked: Asked): Promise<Preview | ReadableStream<Uint8Array>> {
  const { text, fromFile, user, fonts, format } = asked;
  const site = overlaid(fromFile, (await checkedSite(text, 'site', logosOf(asked))).site);
  const notebook = notebookOf(SAMPLE, 'sample');
  const result = await resultOf({
    notebook,
    sources: { readPath: pathsWithin(undefined), site },
    environment: environmentOf('SERVER', undefined, { user }),
  });
  const { body, warnings } = await renderingOf(notebook, result, { format: format ?? 'text', fonts });
  if (format) return body;
  const pages = standardPages(result);
  const { paper, look } = pages.layout;
  return { paper, drawing: drawingOf(pages.draw(0), paper, look), warnings };
}
