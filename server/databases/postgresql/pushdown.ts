import { type Pushdown } from '../../../datasets/index.ts';

const KINDS = new Map(
  Object.entries({
    number: ['int2', 'int4', 'int8', 'numeric'],
    date: ['date', 'timestamp', 'timestamptz'],
    text: ['text', 'varchar', 'bpchar'],
  }).flatMap(([kind, types]) => types.map((type) => [type, kind] as const)),
);

export const POSTGRESQL_PUSHDOWN: Pushdown = {
  test(test, value, { type }, bind) {
    const kind = KINDS.get(type);
    if (!kind || (test.op !== 'is-empty' && test.kind !== kind)) return undefined;
    // A column's own collation may take different texts for equal.
    const trimmed = `rtrim(${value}::text, ' ') COLLATE "C"`;
    const notFinite =
      kind === 'date' ? `NOT isfinite(${value})` : type === 'numeric' ? `${value}::text ~ '[NI]'` : 'FALSE';
    if (test.op === 'is-empty') return `${value} IS NULL OR ${kind === 'text' ? `${trimmed} = ''` : notFinite}`;
    const other = bind({ format: { number: 'N19.19', date: 'D', text: 'A' }[test.kind], value: test.value });
    // Times are cut to tenths of a second when they are read, so the day itself is left to the engine.
    const doubt = type.startsWith('timestamp') ? `${notFinite} OR ${value}::date = ${other}` : notFinite;
    return `CASE WHEN ${value} IS NULL THEN FALSE WHEN ${doubt} THEN NULL ELSE ${kind === 'text' ? trimmed : value} ${test.op} ${other} END`;
  },
  // Only a numeric without a scale gets its format from its values.
  shape: (value) => `scale(${value}), length(${value}::text), sign(${value})`,
};
