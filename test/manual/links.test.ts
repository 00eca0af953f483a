import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.ts';
import { PAGES, plain } from './markdown.ts';

/** As GitHub names them. */
function anchorsOf(page) {
  const seen = [];
  return page.all('heading').map((heading) => {
    const name = plain(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const earlier = seen.filter((other) => other === name).length;
    seen.push(name);
    return earlier ? `${name}-${earlier}` : name;
  });
}

function linksOf(page) {
  const local = page.all('link', 'image').filter(({ href }) => !/^[a-z]+:/.test(href));
  return local.map(({ href }) => {
    const [file, anchor] = href.split('#');
    return { from: page.path, href, anchor, path: file ? posix.join(page.path, '..', file) : page.path };
  });
}

test('every link leads to a file, and to a heading in it', () => {
  const anchors = new Map(PAGES.map((page) => [page.path, anchorsOf(page)]));
  const isBroken = ({ path, anchor }) =>
    anchor ? !anchors.get(path)?.includes(anchor) : !existsSync(join(ROOT, path));
  expect(
    PAGES.flatMap(linksOf)
      .filter(isBroken)
      .map(({ from, href }) => `${from}: ${href}`),
  ).toEqual([]);
});

test('the README lists every page', () => {
  const [readme, ...docs] = PAGES;
  const listed = linksOf(readme).map(({ path }) => path);
  expect(docs.map(({ path }) => path).filter((path) => !listed.includes(path))).toEqual([]);
});
