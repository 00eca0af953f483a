// Writes a model as a notebook's files and transaction, with the bytes of each file.
import { assignments, spell, statement } from '../spell.ts';
import { SIZE } from './models.ts';
import { functionsOf, SINGLE } from './oracle.ts';

export function spelledOut(model) {
  const { formats, sequence, flatten, top, sort, printed } = model;
  const shown = [...SINGLE, ...printed];
  const worksheet = ['U', 'V', 'K', 'ID', 'MX', 'KEY', 'ARR', ...printed.filter((name) => name !== 'ARR')].map(
    (field) => ({
      field,
      seq: shown.indexOf(field) + 1 || undefined,
      ...(['U', 'V', 'KEY', 'ARR'].includes(field) && { define: formats[field], carry: model.carried.includes(field) }),
      occurrences: field === 'ARR' ? SIZE : undefined,
      functions: printed.includes(field) ? functionsOf(field) : undefined,
      sort: field === sort?.field ? `S${sort.descending ? 'D' : ''}1` : undefined,
      arithmetic:
        (model.arithmetic.find(([name]) => name === field)?.[1] ?? '') +
          (field === 'V' && model.arithmetic.length ? '=' : '') || undefined,
    }),
  );
  const declared = (...names) => ({ fields: names.map((name) => ({ name, format: formats[name] })) });
  const bytes = (rows) =>
    new TextEncoder().encode(
      JSON.stringify(rows)
        .replace(/"(-?[\d.]+)"/g, '$1')
        .replaceAll('""', 'null'),
    );
  return {
    files: { F: declared('ID', 'K', 'TAG', 'NUM', 'PAY', 'BONUS'), M: declared('MK', 'MX', 'MS') },
    transaction: {
      lookups: [{ file: 'M', to: 'MK', ...model.lookup }],
      worksheet,
      selection: model.selection && spell(model.selection),
      calculation: assignments(model.calculation),
      logic: model.logic.map(statement).join('\n'),
      options: { sequence, flatten, top },
    },
    data: { F: bytes(model.primary), M: bytes(model.table) },
  };
}
