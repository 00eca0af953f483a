// A case has a `name`, a `peer`, and `atMost`: the target for Fanfold's time over the peer's.
// Its `prepare(folder)` returns the two contenders, Fanfold first. A contender may have `finish`, which
// frees what it holds and may return a line to print. `turns` may set how many are `warming`, and how many `rounds` follow.
import calculation from './cases/calculation.js';
import detail from './cases/detail.js';
import edit from './cases/edit.js';
import flatten from './cases/flatten.js';
import grouping from './cases/grouping.js';
import growth from './cases/growth.js';
import loaded from './cases/loaded.js';
import pdf from './cases/pdf.js';
import pdfServed from './cases/pdf-served.js';
import selection from './cases/selection.js';
import sort from './cases/sort.js';
import summary from './cases/summary.js';
import tabular from './cases/tabular.js';
import userFile from './cases/user-file.js';
import peakMemory from './peak-memory.js';
import jobs from './server/jobs.js';
import load from './server/load.js';

export const CASES = [
  ...loaded,
  ...summary,
  ...detail,
  tabular,
  flatten,
  userFile,
  ...pdf,
  pdfServed,
  selection,
  calculation,
  sort,
  grouping,
  edit,
];

// A growth case has a `name`, the smaller number of `rows`, and `fileOf(folder, rows)`, which writes the sales data.
export const GROWTH_CASES = growth;

// A case of the server, or of peak memory, has a `name`, and `measure(folder)`, which gives rows of a label, a figure and perhaps a target.
export const SERVER_CASES = [...peakMemory, load, jobs];
