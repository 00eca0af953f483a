// What a transaction means, worked out one record at a time. It shares no code with the engine.
import { breaksOf, bySorts } from './breaks.ts';
import { evaluate, holds } from './evaluate.ts';
import { absolute, plus, toDecimals, ZERO } from './fraction.ts';
import { charactersOf, decimalsOf, digitsOf, order, read, written } from './values.ts';

class Overflow extends Error {}

function recordsOf({ formats, rows }) {
  return rows.map((row) =>
    Object.fromEntries(Object.entries(formats).map(([name, format]) => [name, read(row[name], format)])),
  );
}

function valueOf(record, name, model, formats) {
  const { of, offset, define } = model.fields[name] ?? {};
  if (!of) return record[name] ?? null;
  const characters = [...charactersOf(valueOf(record, of, model, formats), formats[of])];
  return read(characters.slice(offset, offset + digitsOf(define)).join(''), define);
}

function joined(record, { file, from, to, many, required }, model, get) {
  const key = get(record, from);
  const matches = recordsOf(model.files[file]).filter((other) => key !== null && order(key, other[to]) === 0);
  if (!matches.length) return required ? [] : [record];
  return (many ? matches : matches.slice(0, 1)).map((other) => ({ ...record, ...other }));
}

function store([target, expression, rounded], record, context, notes) {
  const [value, format] = [evaluate(expression, context), context.formats[target]];
  record[target] = value;
  if (value === null || format === 'D') return;
  if (format[0] === 'A') {
    if ([...value].length > digitsOf(format)) notes.cut = true;
    record[target] = [...value].slice(0, digitsOf(format)).join('').trimEnd() || null;
    return;
  }
  record[target] = toDecimals(value, decimalsOf(format), rounded);
  if (absolute(record[target])[0] < 10n ** BigInt(digitsOf(format) + decimalsOf(format))) return;
  throw new Overflow('', { cause: { field: target, record: record.number, value: written(record[target], format) } });
}

/** Says what becomes of a record: ACCEPT, REJECT or STOP. */
function verdictOf({ calculation, logic }, context, assign) {
  calculation.forEach(assign);
  const filters = (statement) => ['ACCEPT', 'REJECT'].includes(statement?.verdict);
  for (let i = 0; i < logic.length; i++) {
    const { condition, verdict, then, otherwise } = logic[i];
    if (filters(logic[i])) {
      const test = [logic[i]];
      while (filters(logic[i + 1])) test.push(logic[++i]);
      const deciding = test.find((each) => holds(each.condition, context));
      if (deciding ? deciding.verdict === 'REJECT' : test.at(-1).verdict === 'ACCEPT') return 'REJECT';
    } else if (!verdict) (holds(condition, context) ? then : otherwise).forEach(assign);
    else if (holds(condition, context)) return 'STOP';
  }
  return 'ACCEPT';
}

function calculated(selected, model, contextOf, base) {
  const notes = { kept: [], zeroDivisors: [], cut: false, stopped: false };
  let carried = {};
  for (const source of selected) {
    const record = { ...source, ...carried };
    let divided = false;
    const context = { ...contextOf(record), base, dividedByZero: () => (divided = true) };
    const verdict = verdictOf(model, context, (assignment) => store(assignment, record, context, notes));
    if (divided) notes.zeroDivisors.push(record.number);
    if (verdict === 'STOP') return { ...notes, stopped: true };
    if (verdict === 'ACCEPT') notes.kept.push(record);
    carried = Object.fromEntries(Object.entries(record).filter(([name]) => model.fields[name]?.carry));
  }
  return notes;
}

/** The report's records and breaks with what it should warn of, or the `overflow` that stops it. */
export function expected(model) {
  const users = Object.entries(model.fields);
  const formats = Object.assign(
    Object.fromEntries(users.map(([name, { define }]) => [name, define])),
    ...Object.values(model.files).map((file) => file.formats),
  );
  const get = (record, name) => valueOf(record, name, model, formats);
  const contextOf = (record) => ({ formats, get: (name) => get(record, name) });
  const start = users.map(([name, { define }]) => [
    name,
    read(model.inputs[name] ?? (define[0] === 'N' ? '0' : ''), define),
  ]);

  let records = recordsOf(model.files.F)
    .slice(0, model.limit)
    .map((record, i) => ({ ...Object.fromEntries(start), ...record, number: i + 1 }));
  for (const join of [...(model.link ? [{ ...model.link, many: true, required: true }] : []), ...model.lookups])
    records = records.flatMap((record) => joined(record, join, model, get));
  if (model.selection) records = records.filter((record) => holds(model.selection, contextOf(record)));
  if (model.lone)
    records = records
      .filter((record) => get(record, model.lone) !== null)
      .sort((a, b) => order(get(a, model.lone), get(b, model.lone)));

  let notes;
  try {
    // A model has one PERCENT at most, and its result decides nothing that its base depends on.
    let sum = ZERO;
    calculated(records, model, contextOf, (value) => ((sum = plus(sum, value)), ZERO));
    notes = calculated(records, model, contextOf, () => sum);
  } catch (thrown) {
    if (thrown instanceof Overflow) return { overflow: thrown.cause };
    throw thrown;
  }

  const reported = notes.kept
    .map((record) => Object.fromEntries(Object.keys(formats).map((name) => [name, get(record, name)])))
    .sort(bySorts(model.sorts, formats))
    .slice(0, model.top);
  const printed = (record) =>
    Object.fromEntries(Object.entries(formats).map(([name, format]) => [name, written(record[name], format)]));
  return {
    ...notes,
    count: reported.length,
    records: model.summary ? [] : reported.map(printed),
    breaks: breaksOf(reported, model, formats),
  };
}
