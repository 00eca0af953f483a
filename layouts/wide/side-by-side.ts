import { type Element, type Line, type Parts } from '../pages/layout.ts';

/**
 * The panels of a wide report as one layout, each to the right of the one before. They are then paginated together, so a
 * record lies on the same rows of each panel's page.
 */
export function sideBySide(panels: readonly Parts[]): Parts {
  const [first] = panels;
  if (panels.length === 1) return first;
  const width = Math.max(...panels.map((each) => each.width));
  const joined = new Map<Element, Element>();
  /** The headings end on one row, where the other elements start on one. */
  const join = (elementOf: (parts: Parts) => Element, atFoot = false): Element => {
    const elements = panels.map(elementOf);
    const height = Math.max(...elements.map(({ length }) => length));
    const lines = Array.from({ length: height }, (_, row): Line => {
      const own = elements.map((element) => element[atFoot ? row - height + element.length : row] as Line | undefined);
      return {
        items: own.flatMap(
          (line, panel) => line?.items.map((item) => ({ ...item, column: item.column + panel * width })) ?? [],
        ),
        optional: own.every((line) => !line || line.optional),
      };
    });
    joined.set(elements[0], lines);
    return lines;
  };
  const forward = panels.find((each) => each.forward)?.forward;
  const parts = {
    ...first,
    width,
    panels: panels.length,
    characters: new Set(panels.flatMap(({ characters }) => [...characters])),
    hasItalics: panels.some(({ hasItalics }) => hasItalics),
    title: join(({ title }) => title),
    header: join(({ header }) => header, true),
    list: join(({ list }) => list),
    groupings: first.groupings.map((grouping, depth) => ({
      ...grouping,
      spaced: panels.some(({ groupings }) => groupings[depth].spaced),
      header: join(({ groupings }) => groupings[depth].header),
      continued: grouping.continued && join(({ groupings }) => groupings[depth].continued ?? []),
      footer: join(({ groupings }) => groupings[depth].footer),
    })),
    forward: forward && {
      starts: forward.starts,
      brought: join((each) => each.forward?.brought ?? []),
      carried: join((each) => each.forward?.carried ?? []),
    },
    ending: join(({ ending }) => ending),
    pageFooter: join(({ pageFooter }) => pageFooter),
  };
  const moved = <T>(map?: ReadonlyMap<Element, T>): Map<Element, T> =>
    new Map(Array.from(map ?? [], ([element, value]) => [joined.get(element) ?? element, value]));
  return { ...parts, newPages: moved(first.newPages), paths: moved(first.paths) };
}
