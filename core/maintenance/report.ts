import { error, FanfoldError } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import { type Frame } from '../engine/frame.ts';
import { type Running } from '../engine/running.ts';
import { orderProblems } from './order-problems.ts';
import { workOut } from './work-out.ts';

const MAX_SHOWN = 10;

/** The records that a maintenance transaction would change with nothing typed, for its before-and-after report. */
export async function wouldChange(running: Running): Promise<Frame> {
  const { plan } = running;
  const { frame, problems } = await workOut(running, {});
  if (!problems.count) return frame;
  const place = { path: [...plan.path, 'maintenance'] };
  const shown = (await orderProblems(plan, problems)).slice(0, MAX_SHOWN);
  const more = problems.count - shown.length;
  throw new FanfoldError(
    shown.map(({ code, record, message }, i) => {
      const rest = more && i === shown.length - 1 ? ` The change has ${counted(more, 'more problem')}.` : '';
      return error(code, `In ${plan.primary.name}, ${record}: ${message}${rest}`, place);
    }),
  );
}
