import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { parse } from 'yaml';
import { outlineOf } from '../../layouts/index.ts';
import { standardPages } from '../../layouts/standard/standard-layout.ts';
import { parseNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { ROOT } from '../support/command.ts';
import { notebookText, NOW, show } from '../support/run.ts';

// The public API hides the result; a spy shows it.
vi.mock('../../layouts/standard/standard-layout.ts', { spy: true });

const [directory, exits] = ['samples', 'exits'].map((name) => join(ROOT, 'datasets/demo', name));

async function run(document) {
  const report = await renderResult(
    await runTransaction(parseNotebook(JSON.stringify(document), { directory }), { now: NOW, exits }),
  );
  return { text: await report.text(), warnings: report.warnings, result: vi.mocked(standardPages).mock.lastCall[0] };
}

/** The notebook with some elements of its last transaction written out, as the designer does on first touching them. */
function touched(document, elements) {
  const copy = structuredClone(document);
  const last = copy.transactions.at(-1);
  last.layout = typeof last.layout === 'string' ? { look: last.layout } : (last.layout ?? {});
  for (const { path, items, lines } of elements) {
    const parent = path.length > 1 ? (last.layout[path[0]] ??= {}) : last.layout;
    parent[path.at(-1)] = { ...parent[path.at(-1)], items, lines };
  }
  return copy;
}

const samples = readdirSync(directory).filter((name) => name.endsWith('.fanfold.yaml'));

describe('an element that is written out prints what it printed before', () => {
  it.each(samples)('in %s', async (name) => {
    const document = parse(readFileSync(join(directory, name), 'utf8'), { schema: 'failsafe' });
    const before = await run(document);
    const outline = outlineOf(before.result);
    expect(structuredClone(outline)).toEqual(outline);
    const untouched = outline.elements.filter(({ designed }) => !designed);
    for (const some of [untouched, untouched.filter(({ kind }) => kind === 'list')]) {
      const after = await run(touched(document, some));
      expect(after.text).toBe(before.text);
      expect(after.warnings).toEqual([]);
    }
  });
});

describe('the outline', () => {
  const csv = 'TOWN,NAME,NET\nSplit,Ana,10.50\nSplit,Ivo,-3.25\nZadar,Eva,7.00\n';
  const worksheet = show({ field: 'TOWN', sort: 'C1' }, 'NAME', { field: 'NET', functions: ['SUM'] });
  const resultOf = async (layout) => (await run(JSON.parse(notebookText(csv, { worksheet, layout })))).result;
  const element = ({ elements }, ...path) => elements.find((each) => each.path.join() === path.join());

  it('has short items that keep following the data', async () => {
    const outline = outlineOf(await resultOf());
    const what = (...path) =>
      element(outline, ...path).items.map(({ line, column, length, ...rest }) =>
        line && column && length ? rest : {},
      );
    expect(what('header')).toEqual([{ heading: 'TOWN' }, { heading: 'NAME' }, { heading: 'NET' }, { rule: 'thick' }]);
    expect(what('list')).toEqual([{ field: 'TOWN', style: 'key' }, { field: 'NAME' }, { field: 'NET' }]);
    expect(what('footers', '1')).toEqual([
      { rule: 'thin' },
      { text: 'Sum for {TOWN}' },
      { field: 'NET', function: 'SUM' },
    ]);
    expect(what('title').at(-1)).toEqual({ text: 'Selection: {*SELECTION}', style: 'note' });
  });

  it('gives the places of items that have none in the notebook', async () => {
    const outline = outlineOf(
      await resultOf({ list: [{ field: 'NAME' }, { text: 'owes' }, { line: 2, field: 'NET', length: 9 }] }),
    );
    expect(element(outline, 'list')).toMatchObject({
      designed: true,
      lines: 2,
      items: [
        { line: 1, column: 1, length: 4 },
        { line: 1, column: 6, length: 4 },
        { line: 2, column: 1, length: 9 },
      ],
    });
  });

  it('places the items of a layout with faults', async () => {
    const layout = {
      list: {
        items: [
          { field: 'NOPE', column: 3 },
          { text: 'over', column: 3 },
        ],
      },
    };
    const outline = outlineOf(await resultOf(), layout);
    expect(element(outline, 'list').items).toMatchObject([
      { field: 'NOPE', column: 3 },
      { column: 3, length: 4 },
    ]);
    expect(element(outline, 'header').items).toHaveLength(4);
  });
});
