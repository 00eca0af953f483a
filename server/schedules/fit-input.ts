// A relative date as the text that an input of a given format takes.
import { compileMask, type Format, isDecimal, isNumeric, MaskProblem, quoted } from '../../core/index.ts';
import { refused } from '../rights/refused.ts';
import { type Part, reckon, type Reckoned, timeValue, type Unit } from './relative-date.ts';
import { type RelativeInput } from './shapes.ts';

/** The longest that fits is taken. Q stands for the quarter, which edit masks lack. */
const SPELLINGS: Readonly<Record<Unit, readonly string[]>> = {
  minute: ["YYYY-MM-DD'T'HH:II:SS", 'YYYYMMDDHHIISS'],
  hour: ["YYYY-MM-DD'T'HH:II:SS", 'YYYYMMDDHHIISS'],
  day: ['YYYY-MM-DD', 'YYYYMMDD'],
  week: ["YYYY-'W'WW", 'YYYYWW', 'WW'],
  month: ['YYYY-MM', 'YYYYMM', 'MM'],
  quarter: ["YYYY-'Q'Q", 'YYYYQ', 'Q'],
  year: ['YYYY'],
};
const PARTS: Readonly<Record<Part, string>> = { day: 'DD', week: 'WW', month: 'MM', quarter: 'Q', year: 'YYYY' };

function printed(mask: string, time: number): string {
  const quarter = String(Math.floor(new Date(time).getUTCMonth() / 3) + 1);
  if (mask === 'Q') return quarter;
  const filled = mask.replace(/'[^']*'|Q/g, (found) => (found === 'Q' ? quarter : found));
  return compileMask(filled, { type: 'T' }).print(timeValue(time));
}

function partOf(part: Part, { time, unit, isEdge }: Reckoned): string {
  // Beside a week's number, the year must be that week's.
  return part === 'year' && unit === 'week' && !isEdge
    ? printed('YYYYWW', time).slice(0, 4)
    : printed(PARTS[part], time);
}

/** Undefined where it would be a guess, as a month is in a field that could as well be for a year. */
function spelled({ time, unit, isEdge }: Reckoned, format: Format): string | undefined {
  const texts = SPELLINGS[isEdge && unit !== 'minute' && unit !== 'hour' ? 'day' : unit].map((each) =>
    printed(each, time),
  );
  if (format.type === 'A') return texts.find((text) => text.length <= (format.length ?? Infinity));
  if (!isNumeric(format)) return undefined;
  const numbers = texts.filter((text) => /^\d+$/.test(text));
  if (numbers.length === 1) return numbers[0];
  const digits = isDecimal(format) ? format.digits : format.type === 'I' && format.bytes === 1 ? 2 : 0;
  return numbers.find((text) => text.length === digits) ?? (digits === 2 ? numbers.at(-1) : undefined);
}

/** `now` is a wall clock's time. */
export function fitInput({ relative, mask }: RelativeInput, format: Format, now: number): string {
  const reckoned = reckon(relative, now);
  const { time, part, unit } = reckoned;
  const bad = (why: string): Error => refused('malformed', 'bad-relative', `${quoted(relative)} ${why}.`);
  if (format.type === 'D' || format.type === 'T') {
    if (part) throw bad('is a number, not a date');
    if (mask !== undefined) throw bad('has a mask, which is for a text or a number');
    const [day, clock] = new Date(time).toISOString().split('T');
    return format.type === 'D' ? day : `${day}T${clock.slice(0, 10).replace(/\.0$/, '')}`;
  }
  if (part && mask !== undefined) throw bad('is a number, so it takes no mask');
  if (part) return partOf(part, reckoned);
  try {
    const text = mask === undefined ? spelled(reckoned, format) : printed(mask, time);
    if (text !== undefined) return text;
  } catch (thrown) {
    throw thrown instanceof MaskProblem ? bad(`has the mask ${quoted(mask ?? '')}, which ${thrown.message}`) : thrown;
  }
  const one = unit in PARTS ? unit : 'day';
  throw bad(`has no plain spelling in that format. Ask for a part, as in "${one} of ${relative}", or give a mask`);
}
