import { fieldsOnly } from '../chains/earlier.ts';
import { type Diagnostic, error } from '../diagnostics/diagnostic.ts';
import { advice, nearest } from '../diagnostics/wording.ts';
import { named } from '../language/names.ts';
import { type Plan } from '../planning/plan.ts';

/** A destination's keys must be among the fields that it gets. */
export async function checkDestination(plan: Plan): Promise<Diagnostic[]> {
  const { destination, path } = plan;
  if (!destination?.key?.length && !destination?.unique?.length) return [];
  const names = (await fieldsOnly({ plan, diagnostics: [] })).file?.names;
  return (['key', 'unique'] as const).flatMap((key) =>
    (destination[key] ?? []).flatMap((name, i) => {
      if (!names || named(name, names, String).length) return [];
      const fix = nearest(name, names);
      const message = `${name} is not among the fields that go to ${destination.userFile}.${advice(fix, names)}`;
      return error('unknown-field', message, { path: [...path, 'destination', key, i], fix });
    }),
  );
}
