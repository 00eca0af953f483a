import { quoted } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { timestamp } from '../store/store.ts';
import { needInterval } from './order.ts';
import { type Preview, type PreviewRequest } from './shapes.ts';
import { inputValues, type Target, targetOf } from './target.ts';
import { Timetable } from './timetable.ts';

const USUAL_COUNT = 5;

/** Without a target, every input is taken for a text. */
export function previewTimes(request: PreviewRequest, target?: Target): Preview {
  const [{ cron, count = USUAL_COUNT, inputs, from }, timetable] = [request, new Timetable(request)];
  const times = timetable.following(from === undefined ? Date.now() : Date.parse(from), count);
  if (!times.length) throw refused('malformed', 'bad-cron', `${quoted(cron)} has no time that is yet to come.`);
  return {
    description: timetable.description,
    times: times.map((time) => ({
      at: timestamp(time),
      local: timetable.local(time),
      inputs: inputValues(inputs ?? {}, target?.transaction, timetable.wall(time)),
    })),
  };
}

/** The next times of a schedule that need not exist, each with the values that its inputs would have. */
export async function previewSchedule(caller: Caller, request: PreviewRequest): Promise<Preview> {
  const { library, notebook } = request;
  if ((library === undefined) !== (notebook === undefined))
    throw refused('malformed', 'bad-request', 'Give both library and notebook, or neither.');
  await needInterval(caller, new Timetable(request), Date.now());
  if (library === undefined || notebook === undefined) return previewTimes(request);
  const [version, transaction] = [request.version ?? undefined, request.transaction ?? undefined];
  return previewTimes(request, await targetOf(caller, { library, notebook, version, transaction }));
}
