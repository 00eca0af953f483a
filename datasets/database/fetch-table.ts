import { type Filter, type Narrowing, type Parameter } from '../../core/index.ts';
import { type Database, type DatabaseTable, type ResultColumn } from './driver.ts';
import { type Fetched, fetchColumns } from './fetched.ts';

/** Some of a table's columns: their names as fields, and as a query names them. */
export interface Wanted {
  readonly table: DatabaseTable;
  readonly columns: readonly { readonly field: string; readonly sql: string }[];
}

function orderOf({ order }: DatabaseTable): string {
  return order.length ? `ORDER BY ${order.map((column) => `t.${column}`).join(', ')}` : '';
}

function selectAll({ table, columns }: Wanted): string {
  const list = columns.map(({ sql }) => `t.${sql}`).join(', ') || 'NULL';
  return `SELECT ${list} FROM ${table.sql} AS t ${orderOf(table)}`;
}

export function fetchTable(database: Database, wanted: Wanted): Promise<Fetched> {
  return fetchColumns(database, { sql: selectAll(wanted), parameters: {} });
}

/** SQL's NULL stands for "cannot tell here", which NOT, AND and OR pass on rightly. Undefined is always NULL. */
function conditionOf(
  filter: Filter,
  test: (test: Extract<Filter, { field: string }>) => string | undefined,
): string | undefined {
  if (filter.op === 'unknown') return undefined;
  if ('field' in filter) return test(filter);
  const parts = (filter.op === 'not' ? [filter.operand] : filter.parts).map((part) => conditionOf(part, test));
  if (!parts.some(Boolean)) return undefined;
  return filter.op === 'not'
    ? `NOT (${parts[0]})`
    : parts.map((part) => `(${part ?? 'NULL'})`).join(` ${filter.op.toUpperCase()} `);
}

/**
 * Fetches only the records that a run can use, each with its number in the whole table. A column whose format follows
 * from its values also gets one value of each shape that the table has. Undefined if nothing can be left out.
 */
export async function fetchNarrowed(
  database: Database,
  wanted: Wanted,
  { filter, limit }: Narrowing,
): Promise<Fetched | undefined> {
  const [{ pushdown }, { table }] = [database, wanted];
  if (!pushdown || !wanted.columns.length || (limit === undefined && !conditionOf(filter, () => 'any')))
    return undefined;
  const described = await fetchColumns(database, { sql: selectAll(wanted), parameters: {}, columnsOnly: true });
  const columns = described.columns.map(({ column }) => column);
  const isInferred = ({ holds }: ResultColumn): boolean => typeof holds === 'string';
  if (columns.some((column) => column.list && isInferred(column))) return undefined;

  const parameters: Record<string, Parameter> = {};
  let count = 0;
  const bind = (parameter: Parameter): string => ((parameters[`P${++count}`] = parameter), `:P${count}`);
  const condition = conditionOf(filter, (test) => {
    const at = wanted.columns.findIndex(({ field }) => field === test.field);
    // Such a text would not arrive as it is, or could stand for bytes that are not UTF-8.
    if (at < 0 || columns[at].list || ('value' in test && /[\0\ufffd\p{Cs}]/u.test(test.value))) return undefined;
    return pushdown.test(test, `c${at}`, columns[at], bind);
  });
  if (!condition && limit === undefined) return undefined;

  const list = wanted.columns.map(({ sql }, i) => `t.${sql} AS c${i}`).join(', ');
  const first = limit === undefined ? '' : `LIMIT ${bind({ format: 'N18', value: String(limit) })}`;
  const numbered = `SELECT ${list}, row_number() OVER (${orderOf(table)}) AS n FROM ${table.sql} AS t ${orderOf(table)} ${first}`;
  const sql = `SELECT * FROM (${numbered}) AS numbered WHERE (${condition ?? 'NULL'}) IS NOT FALSE ORDER BY n`;
  const fetched = await fetchColumns(database, { sql, parameters }, columns);
  for (const [i, column] of fetched.columns.entries()) {
    if (!isInferred(column.column)) continue;
    const value = `t.${wanted.columns[i].sql}`;
    const shapes = `SELECT min(${value}) FROM ${table.sql} AS t GROUP BY ${pushdown.shape(value, column.column)}`;
    await database.run({ sql: shapes, parameters: {} }, { start: () => {}, add: ([cell]) => void column.note(cell) });
  }
  return fetched;
}
