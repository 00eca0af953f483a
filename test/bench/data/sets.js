// The data that the rows against DuckDB run on, and their work on it. A set has:
// - `open(folder)`: its `csv`, the file that is `loaded`, and the `linked` ones, each as a `path` and DuckDB's `table`
// - `selected`: the field that must be greater than the input LEAST
// - `calculation` and `net`: how NET is worked out, for Fanfold and in SQL
// - `breaks`: the two control fields of the summary
// - `detail`: the worksheet, its `order` in SQL, and the field that tells a `record` from its neighbours
// - `joins`: the `link` and the `lookup`, and the `calculation`, `net` and `breaks` of their summary
import flights from './flights.js';
import keyed from './keyed.js';
import sales from './sales.js';

export const DATA_SETS = [sales, flights, keyed];
