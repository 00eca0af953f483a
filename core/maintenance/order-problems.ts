import { maintenanceOf } from './plan.ts';
import { type Plan } from '../planning/plan.ts';
import { type Problems } from './problems.ts';
import { type OrderProblem } from './shapes.ts';
import { recordNames } from './stored-records.ts';

/** The problems in the order of their records, the typed ones first, and of their fields. */
export async function orderProblems(plan: Plan, { listed }: Problems): Promise<OrderProblem[]> {
  const { file, change, form } = maintenanceOf(plan);
  const column = (name?: string): number => form.findIndex(({ field }) => field.name === name);
  const last = Number.MAX_SAFE_INTEGER;
  const sorted = listed.toSorted(
    (a, b) =>
      (a.at ?? last) - (b.at ?? last) ||
      (a.at === undefined ? (a.row ?? 0) - (b.row ?? 0) : 0) ||
      column(a.field) - column(b.field),
  );
  const rows = Int32Array.from(new Set(change === 'add' ? [] : sorted.flatMap(({ row }) => row ?? [])));
  const [{ ids }, names] = rows.length
    ? [await file.marks(rows), await recordNames(file, rows, plan.primary.numbers)]
    : [{ ids: [] }, []];
  return sorted.map(({ row = -1, ...problem }) => {
    const i = rows.indexOf(row);
    return i < 0 ? problem : { ...problem, id: ids[i], record: names[i] };
  });
}
