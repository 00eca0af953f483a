// Takes one record at a time through the stages, on plain arrays. It shares no code with the engine.
import { bySorts, functionValue } from '../breaks.ts';
import { evaluate, holds } from '../evaluate.ts';
import { absolute, toDecimals, ZERO } from '../fraction.ts';
import { decimalsOf, digitsOf, order, read, written } from '../values.ts';
import { DIMENSIONS, SIZE } from './models.ts';
import { itemAt, namesIn, parsed, turnsOf, withItem } from './ranges.ts';

export class Overflow extends Error {}
class Stop extends Error {}

export const SINGLE = ['ID', 'K', 'MX', 'U', 'V', 'KEY'];

const deep = (value, dimensions, map) =>
  dimensions ? value.map((item) => deep(item, dimensions - 1, map)) : map(value);

function recordOf({ PERIOD, ...row }, formats) {
  const members = PERIOD && { PAY: PERIOD.map(({ PAY }) => PAY), BONUS: PERIOD.map(({ BONUS }) => BONUS) };
  const entries = Object.entries({ ...row, ...members });
  return Object.fromEntries(
    entries.map(([name, value]) => [name, deep(value, DIMENSIONS[name], (text) => read(text, formats[name]))]),
  );
}

function flattened(record, names) {
  const longest = (lists) => [...Array(Math.max(1, ...lists.map((list) => list?.length ?? 0))).keys()];
  return longest(names.map((name) => record[name])).flatMap((outer) =>
    longest(names.filter((name) => DIMENSIONS[name] === 2).map((name) => record[name][outer])).map((inner) => ({
      ...record,
      ...Object.fromEntries(
        names.map((name) => [`flat ${name}`, itemAt(record[name], [outer, inner].slice(0, DIMENSIONS[name]))]),
      ),
    })),
  );
}

function language({ formats }, flat) {
  const field = (name) => parsed(name, flat);
  const contextOf = (record, places) => ({
    formats,
    dividedByZero() {},
    get: (name) => itemAt(record[field(name).name], places(field(name))),
  });
  const test = (condition, record) => {
    const [op, subject, tests] = condition;
    if (op === 'none') return !test(['any', subject, tests], record);
    const parts = op === 'any' ? tests.map((each) => [op, subject, [each]]) : [condition];
    return parts.some((part) =>
      turnsOf(namesIn(part).map(field), record, 1).some((places) => holds(part, contextOf(record, places))),
    );
  };
  const assign = (record, [name, expression, rounded]) => {
    const [target, format] = [field(name), formats[/\w+/.exec(name)[0]]];
    const fields = [target, ...namesIn(expression).map(field)];
    const ranges = ({ indexes }) => indexes.filter(({ range }) => range).length;
    const addsUp = fields.some((each) => ranges(each) > ranges(target));
    return turnsOf(fields, record, 0, target).reduce((latest, places) => {
      let value = evaluate(expression, contextOf(addsUp ? latest : record, places));
      if (value && format[0] === 'N') value = toDecimals(value, decimalsOf(format), rounded);
      if (value && format[0] === 'N' && absolute(value)[0] >= 10n ** BigInt(digitsOf(format) + decimalsOf(format)))
        throw new Overflow();
      return { ...latest, [target.name]: withItem(latest[target.name], places(target), value) };
    }, record);
  };
  return { test, assign };
}

/** Terms first and factors last, so that the factors apply to the last term. */
function interfield(marks) {
  const [terms, factors] = [['+', '-'], ['*']].map((signs) =>
    signs.flatMap((sign) => marks.filter(([, own]) => own === sign)),
  );
  const [last, sign = '+'] = terms.at(-1) ?? [];
  const product = [...(last ? [last] : []), ...factors.map(([name]) => name)]
    .map((name) => ['field', name])
    .reduce((a, b) => ['*', a, b]);
  if (marks.length === 1 && sign === '+') return ['V', product];
  return [
    'V',
    [sign, terms.slice(0, -1).reduce((sum, [name, own]) => [own, sum, ['field', name]], ['number', '0']), product],
  ];
}

function stagesOf(model, flat) {
  const { test, assign } = language(model, flat);
  const { from, many, required } = model.lookup;
  const statement = (record, { condition, verdict, then, otherwise }, note) => {
    const passes = test(condition, record);
    if (passes && verdict === 'STOP') throw new Stop();
    return verdict ? (passes ? undefined : record) : note((passes ? then : otherwise).reduce(assign, record));
  };
  return {
    F(record) {
      const matches = model.table
        .map((row) => recordOf(row, model.formats))
        .filter(({ MK }) => MK && order(MK, record[from]) === 0);
      const found = matches.length || required ? matches : [{ MX: null, MS: [] }];
      return found.slice(0, many ? undefined : 1).map((match) => ({ ...record, ...match }));
    },
    C: (record, note) => [note(model.calculation.reduce(assign, record))],
    L: (record, note) =>
      [model.logic.reduce((latest, each) => latest && statement(latest, each, note), record)].filter(Boolean),
    A: (record, note) => [model.arithmetic.length ? note(assign(record, interfield(model.arithmetic))) : record],
    S: (record) => [record],
    U: (record) => [record],
  };
}

function targetsOf(model, letters) {
  const { calculation, logic, arithmetic } = model;
  const byStage = {
    C: calculation,
    L: logic.flatMap(({ then = [], otherwise = [] }) => [...then, ...otherwise]),
    A: arithmetic.map(() => ['V']),
  };
  return [...letters].flatMap((letter) => (byStage[letter] ?? []).map(([name]) => name));
}

/** Takes each record through some stages before the next starts. `carried` keep the last value that they were given. */
function through(records, letters, stages, carried) {
  const [kept, lasting] = [[], {}];
  const note = (record) => (carried.forEach((name) => (lasting[name] = record[name])), record);
  const visit = (record, [letter, ...rest]) => {
    if (!letter) return kept.push(record);
    for (const next of stages[letter](record, note)) visit({ ...next, ...lasting }, rest);
  };
  try {
    for (const record of records) visit({ ...record, ...lasting }, letters);
  } catch (thrown) {
    if (!(thrown instanceof Stop)) throw thrown;
  }
  return kept;
}

export function expected(model) {
  const { formats, sequence, sort, flatten, printed } = model;
  const mentioned = [...namesIn([model.calculation, model.logic]), ...targetsOf(model, sequence), ...printed];
  const early = flatten === 'before' ? ['TAG', 'NUM', 'PAY', 'BONUS'].filter((name) => mentioned.includes(name)) : [];
  const late = flatten ? printed.filter((name) => !early.includes(name)) : [];
  const stages = stagesOf(model, early);
  const start = { U: ZERO, V: ZERO, KEY: ZERO, ARR: Array(SIZE).fill(ZERO) };
  const selected = model.primary
    .map((row) => ({ ...start, ...recordOf(row, formats) }))
    .filter((record) => !model.selection || language(model, []).test(model.selection, record))
    .flatMap((record) => flattened(record, early));

  const [before, after = ''] = sort ? sequence.split('S') : [sequence];
  const [given, givenAfter] = [before, after].map((letters) =>
    targetsOf(model, letters).map((name) => /\w+/.exec(name)[0]),
  );
  const sorted = through(selected, before, stages, model.carried).sort(bySorts(sort ? [sort] : [], formats));
  const reported = through(
    sorted,
    after,
    stages,
    model.carried.filter((name) => !given.includes(name) && givenAfter.includes(name)),
  )
    .flatMap((record) => flattened(record, late))
    .slice(0, model.top);

  const dimensions = (name) => (flatten ? 0 : (DIMENSIONS[name] ?? 0));
  const valueOf = (record, name) => record[flatten && DIMENSIONS[name] ? `flat ${name}` : name];
  const items = (value, depth) => (depth ? value.flatMap((item) => items(item, depth - 1)) : [value]);
  const totals = (name) => {
    const all = reported.flatMap((record) => items(valueOf(record, name), dimensions(name)));
    return Object.fromEntries(functionsOf(name).map((each) => [each, functionValue(each, all, all, formats[name])]));
  };
  const spelled = (record, name) =>
    deep(valueOf(record, name), dimensions(name), (value) => written(value, formats[name]));
  return {
    records: reported.map((record) =>
      Object.fromEntries([...SINGLE, ...printed].map((name) => [name, spelled(record, name)])),
    ),
    totals: Object.fromEntries(printed.map((name) => [name, totals(name)])),
  };
}

export function functionsOf(name) {
  return name === 'TAG' ? ['NCNT', 'MAX'] : ['SUM', 'AVG', 'MIN', 'NCNT'];
}
