import { html, nothing, type TemplateResult } from 'lit';
import { checkbox, type Choice, labelled, selectField, textField, valueOf } from '../controls/form.ts';
import { type Definition } from './shapes.ts';
import { cronOf, type Repeat, type Timing } from './timing.ts';

const REPEATS: Readonly<Record<Repeat, string>> = {
  hour: 'Every hour',
  day: 'Every day',
  week: 'Every week',
  month: 'Every month',
  cron: 'By a cron expression',
};
const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const DAYS: readonly Choice[] = [
  ...Array.from({ length: 31 }, (_, at): Choice => [String(at + 1), `Day ${at + 1}`]),
  ['L', 'The last day'],
];
const MINUTES = Array.from({ length: 60 }, (_, at): Choice => [String(at).padStart(2, '0'), String(at)]);
const ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone')].map((zone) => [zone, ''] as const);

/** The expression starts as what the form said. */
function repeatAs(timing: Timing, repeat: Repeat): void {
  const isComplete = timing.time && (timing.repeat !== 'week' || timing.weekdays.length);
  if (repeat === 'cron' && isComplete) timing.cron = cronOf(timing);
  if (repeat === 'hour') timing.time ||= '06:00';
  timing.repeat = repeat;
}

function weekdays(timing: Timing): TemplateResult {
  const box = (label: string, at: number): TemplateResult => {
    const day = (at + 1) % 7;
    return checkbox(
      label,
      timing.weekdays.includes(day),
      (on) => (timing.weekdays = [...timing.weekdays.filter((each) => each !== day), ...(on ? [day] : [])]),
    );
  };
  return html`<div class="checks whole" role="group" aria-label="Days of the week">${WEEKDAYS.map(box)}</div>`;
}

function clock(timing: Timing): TemplateResult {
  const { repeat, time, cron } = timing;
  if (repeat === 'cron')
    return textField('Cron expression', cron, (text) => (timing.cron = text), {
      code: true,
      hint: 'Minute, hour, day, month, weekday',
    });
  if (repeat === 'hour')
    return selectField('At minute', time.slice(3), MINUTES, (minute) => (timing.time = time.slice(0, 3) + minute));
  return labelled(
    'At',
    html`<input
      type="time"
      aria-label="At"
      required
      value=${time}
      @input=${(event: Event) => (timing.time = valueOf(event))}
    />`,
  );
}

export function timingFields(timing: Timing, draft: Pick<Definition, 'timeZone'>): TemplateResult {
  const { repeat, day } = timing;
  return html`${selectField('Repeat', repeat, Object.entries(REPEATS), (chosen) => repeatAs(timing, chosen as Repeat))}${clock(timing)}
  ${repeat === 'week' ? weekdays(timing) : nothing}
  ${repeat === 'month' ? selectField('On', day, DAYS, (chosen) => (timing.day = chosen)) : nothing}
  ${textField('Time zone', draft.timeZone, (zone) => (draft.timeZone = zone), { suggestions: ZONES })}
  ${repeat === 'month' && Number(day) > 28 ? html`<p class="explanation whole">A month without day ${day} is left out. The last day is in every month.</p>` : nothing}`;
}
