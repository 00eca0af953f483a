// Any column of SQLite can hold any value, so each test first asks for the value's storage class.
import { type Pushdown } from '../driver.ts';

const DAY = '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]';

export const SQLITE_PUSHDOWN: Pushdown = {
  test(test, value, _, bind) {
    const isNumber = `typeof(${value}) IN ('integer', 'real') AND ${value} BETWEEN -1e308 AND 1e308`;
    const trimmed = `rtrim(${value}, ' ') COLLATE BINARY`;
    if (test.op === 'is-empty')
      return `CASE WHEN ${value} IS NULL OR ${trimmed} = '' THEN 1 WHEN ${isNumber} THEN 0 END`;
    // Up to 15 digits, decimals are in the same order as their nearest floats.
    if (test.kind === 'number' && test.value.replace(/\D/g, '').length > 15) return undefined;
    const [when, left, format] = {
      number: [isNumber, `+${value}`, 'F8'],
      text: [`typeof(${value}) = 'text'`, trimmed, 'A'],
      date: [
        `typeof(${value}) = 'text' AND (${value} GLOB '${DAY}' OR ${value} GLOB '${DAY}[ T]00:00:00')`,
        `substr(${value}, 1, 10)`,
        'D',
      ],
    }[test.kind];
    return `CASE WHEN ${value} IS NULL THEN 0 WHEN ${when} THEN ${left} ${test.op} ${bind({ format, value: test.value })} END`;
  },
  shape(value, { holds, type }) {
    // Only in a column of declared text is no number met, so that texts cannot be inferred as numbers.
    const isText =
      holds === 'text' && type
        ? `typeof(${value}) = 'text' AND ${value} NOT GLOB '${DAY}*' AND NOT instr(${value}, char(0))`
        : '0';
    const shape = `CASE WHEN typeof(${value}) = 'integer' THEN length(${value}) * sign(${value}) WHEN ${isText} THEN length(rtrim(${value}, ' ')) ELSE ${value} END`;
    return `typeof(${value}), ${shape} COLLATE BINARY`;
  },
};
