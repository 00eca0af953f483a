import { over, plus, sign, spelled, toDecimals, whole, ZERO } from './fraction.ts';
import { charactersOf, dateOf, decimalsOf, order, written } from './values.ts';

function groupKey(value, format, breakOn) {
  if (value === null || breakOn === undefined) return written(value, format);
  if (typeof breakOn === 'number') return [...charactersOf(value, format)].slice(0, breakOn).join('').trimEnd() || null;
  const date = dateOf(value);
  const monday = date.getTime() - ((date.getUTCDay() + 6) % 7) * 86_400_000;
  const months = date.getUTCFullYear() * 12 + date.getUTCMonth();
  return {
    year: date.getUTCFullYear(),
    quarter: Math.floor(months / 3),
    month: months,
    week: monday,
    day: date.getTime(),
  }[breakOn];
}

/** A field with `breakOn` sorts by its group at its own level, and by its whole value inside the deepest group. */
export function bySorts(sorts, formats) {
  const deepest = sorts.findLastIndex(({ control }) => control) + 1;
  const wholeValues = sorts.filter(({ breakOn }) => breakOn).map((sort) => ({ ...sort, breakOn: undefined }));
  const keyOf = (record, { field, breakOn }) => {
    const key = breakOn ? groupKey(record[field], formats[field], breakOn) : record[field];
    return typeof key === 'number' ? whole(key) : key;
  };
  const keys = sorts.toSpliced(deepest, 0, ...wholeValues);
  return (a, b) =>
    keys.map((key) => order(keyOf(a, key), keyOf(b, key)) * (key.descending ? -1 : 1)).find(Boolean) ?? 0;
}

export function functionValue(name, values, soFar, format) {
  const sum = (list) => list.reduce((total, value) => toDecimals(plus(total, value ?? ZERO), decimalsOf(format)), ZERO);
  const present = values.filter((value) => value !== null);
  const counted = name[0] === 'N' ? present.filter((value) => /^[AD]/.test(format) || sign(value)) : present;
  const decimals = Math.max(2, decimalsOf(format));
  switch (name) {
    case 'CNT':
      return values.length;
    case 'NCNT':
      return counted.length;
    case 'SUM':
      return written(sum(values), format);
    case 'TOT':
      return written(sum(soFar), format);
    case 'OLD':
      return written(values.at(-1) ?? null, format);
    case 'AVG':
    case 'NAVG':
      return counted.length
        ? spelled(toDecimals(over(sum(counted), whole(counted.length)), decimals, true), decimals)
        : null;
    default:
      return written(counted.toSorted(order).at(name === 'MAX' ? -1 : 0) ?? null, format);
  }
}

/** The breaks of the JSON result. The key of a field with `breakOn` is left out: only its grouping is modelled. */
export function breaksOf(records, { sorts, functions }, formats) {
  const breaks = [];
  const end = (level, keys, from, to) => {
    const values = Object.entries(functions).map(([field, names]) => {
      const soFar = records.slice(0, to).map((record) => record[field]);
      return [
        field,
        Object.fromEntries(names.map((name) => [name, functionValue(name, soFar.slice(from), soFar, formats[field])])),
      ];
    });
    breaks.push({ level, keys, values: Object.fromEntries(values) });
  };
  const keyOf = (record, { field, breakOn }) => groupKey(record[field], formats[field], breakOn);
  const starts = sorts.map(() => 0);
  records.forEach((record, i) => {
    const changed =
      i + 1 === records.length ? 0 : sorts.findIndex((sort) => keyOf(record, sort) !== keyOf(records[i + 1], sort));
    for (let depth = sorts.length - 1; changed >= 0 && depth >= changed; depth--) {
      if (!sorts[depth].control) continue;
      const named = sorts.slice(0, depth + 1).filter(({ control, breakOn }) => control && !breakOn);
      end(depth + 1, Object.fromEntries(named.map((sort) => [sort.field, keyOf(record, sort)])), starts[depth], i + 1);
      starts[depth] = i + 1;
    }
  });
  if (Object.keys(functions).length) end('grand', {}, 0, records.length);
  return breaks;
}
