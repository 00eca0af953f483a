import { type BreakLevel, type FunctionValues, parentGroups, type Result, take } from '../../../core/index.ts';
import { FUNCTION_WORDS, keyColumn, keyHeading, oneLine } from '../../standard/labels.ts';
import { closingLines } from './list-table.ts';
import { type Column, COMBINED_BY, labelOf, type Level, startsAmong, type Table, type Total } from './table.ts';

/** Each function of each field once. Those of the deepest groups come first, as in the other exports. */
function functionsOf({ levels, grand }: Result): FunctionValues[] {
  const all = [...levels.toReversed(), grand].flatMap((level) => level?.functions ?? []);
  return [...new Map(all.map((each) => [`${each.name} ${each.field.name}`, each])).values()];
}

/** A row for each deepest group, and a column for each function. */
export function summaryTable(result: Result, deepest: BreakLevel): Table {
  const { levels, grand } = result;
  const functions = functionsOf(result);
  const seriesOf = (level: BreakLevel, { field, name }: FunctionValues): Column['series'] => {
    const own = level.functions.find((each) => each.field === field && each.name === name);
    return own && { values: { ...own, role: name } };
  };
  const keys = levels.flatMap((level): Column[] => {
    const { control } = level;
    if (!control) return [];
    const values = { ...keyColumn(control), vector: take(control.vector, parentGroups(deepest, level)) };
    return [{ heading: keyHeading(control), series: { values } }];
  });
  const figures = functions.map((each) => ({
    heading: `${FUNCTION_WORDS[each.name]} of ${oneLine(each.field.heading) || each.field.name}`,
    series: seriesOf(deepest, each),
  }));
  const word = functions.every(({ name }) => name === 'SUM') ? 'Sum' : 'Total';
  const levelOf = (level: BreakLevel): Level => {
    const totals = functions.flatMap((each, i): Total[] => {
      const series = seriesOf(level, each);
      return series ? [{ ...series, column: keys.length + i, operation: COMBINED_BY[each.name] }] : [];
    });
    return {
      starts: startsAmong(level, deepest),
      lines: totals.length ? [{ label: labelOf(level, word, result), totals }] : closingLines(level, result),
      isGrand: level === grand,
    };
  };
  return {
    columns: [...keys, ...figures],
    entries: deepest.starts.length - 1,
    levels: (grand ? [grand, ...levels] : levels).filter((level) => level !== deepest).map(levelOf),
  };
}
