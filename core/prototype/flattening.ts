import { listed } from '../diagnostics/wording.ts';
import { type FlatSlot } from '../planning/plan.ts';
import { fileOf } from '../planning/walk.ts';
import { list } from './code.ts';
import { camelCase } from './names.ts';
import { type Pass } from './pass.ts';

/** A loop over the occurrence numbers, and one over the inner ones if a field has two dimensions. */
export function writeFlattening(pass: Pass, slots: readonly FlatSlot[]): void {
  const { routine } = pass;
  pass.explain(
    `A row for each occurrence of ${listed(
      slots.map(({ name }) => name),
      'and',
    )}, and one if there is none.`,
  );
  const fields = slots.map((slot) => {
    const [code, deep] = [pass.all(slot.of), slot.of.dimensions === 2];
    if (!code.includes('(')) return { slot, deep, all: code };
    const all = routine.names.claim(camelCase(`all ${slot.name}`));
    pass.add(`const ${all} = ${code};`);
    return { slot, deep, all };
  });
  const loop = (name: string, counts: readonly string[]): string => {
    const counter = routine.names.claim(name);
    pass.nest(`for (const ${counter} of ${list('indexes(', ['1', ...counts], ')')})`);
    return counter;
  };
  const outer = loop(
    'place',
    fields.map(({ all }) => `${all}.length`),
  );
  const innerCounts = fields.flatMap(({ deep, all }) => (deep ? `${all}[${outer}]?.length ?? 0` : []));
  const inner = innerCounts.length ? loop('innerPlace', innerCounts) : '';
  for (const { slot, deep, all } of fields) {
    const item = deep ? `${all}[${outer}]?.[${inner}]` : `${all}[${outer}]`;
    pass.set(slot, `${item} ?? ${pass.missing(slot)}`);
    if (!routine.plan.options.outerLoop || fileOf(slot)?.index !== 0) continue;
    pass.set(routine.ordinal(slot), `${item} === undefined ? '' : String(${deep ? `[${outer}, ${inner}]` : outer})`);
  }
}
