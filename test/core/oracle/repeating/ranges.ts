// A name with subscripts, read and written on plain arrays.
import { DIMENSIONS, SIZE } from './models.ts';

/** A name taken apart. `flat` are the fields whose bare names stand for one occurrence. */
export function parsed(text, flat) {
  const [, name, typed] = /^([A-Z]+)(?:\((.*)\))?$/.exec(text);
  if (!typed && flat.includes(name)) return { name: `flat ${name}`, indexes: [] };
  const indexes = Array.from({ length: DIMENSIONS[name] ?? 0 }, (_, dimension) => {
    const [first, last] = (typed?.split(',')[dimension] ?? '*').replace(/^\*/, '1:*').split(':');
    return { first: first - 1, range: last !== undefined, count: last === '*' ? undefined : last - first + 1 };
  });
  return { name, indexes };
}

export function namesIn(node) {
  if (!Array.isArray(node)) return node && typeof node === 'object' ? Object.values(node).flatMap(namesIn) : [];
  return node[0] === 'field' ? [node[1]] : node.flatMap(namesIn);
}

/** Each turn that some names go through together, as the function that gives a name its places in that turn. */
export function turnsOf(fields, record, least, target) {
  const isGrid = fields.some(({ indexes }) => indexes.filter(({ range }) => range).length === 2);
  const loopOf = (dimension) => (isGrid ? dimension : 0);
  const placesIn = (turn) => (field) =>
    field.indexes.map(({ first, range }, i) => first + (range ? turn[loopOf(i)] : 0));
  const count = (loop, turn) => {
    const ranges = fields.flatMap((field) =>
      field.indexes.map((index, i) => ({ field, i, ...index })).filter(({ range, i }) => range && loopOf(i) === loop),
    );
    const deciding = ranges.filter(({ field }) => field.name !== 'ARR' || field === target);
    const lengths = (deciding.length ? deciding : ranges).map(({ field, i, first, count }) => {
      const list = i ? record[field.name][placesIn(turn)(field)[0]] : record[field.name];
      return count ?? (field.name === 'ARR' ? SIZE : (list?.length ?? 0)) - first;
    });
    return lengths.length ? Math.max(least, ...lengths) : 1;
  };
  const upTo = (length) => [...Array(length).keys()];
  return upTo(count(0, [])).flatMap((outer) => upTo(count(1, [outer])).map((inner) => placesIn([outer, inner])));
}

export function itemAt(value, places) {
  return places.reduce((list, place) => list?.[place], value) ?? null;
}

export function withItem(value, [place, ...inner], item) {
  if (place === undefined) return item;
  const length = Math.max(value.length, place + 1);
  return Array.from({ length }, (_, i) => value[i] ?? (inner.length ? [] : null)).map((each, i) =>
    i === place ? withItem(each, inner, item) : each,
  );
}
