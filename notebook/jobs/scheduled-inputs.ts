import { html, nothing, type TemplateResult } from 'lit';
import { type Diagnostic, isNumeric, nameKey, parseFormat } from '../../core/index.ts';
import { type Choice, select, textField } from '../controls/form.ts';
import { type Input } from '../libraries/shapes.ts';
import { inputField, labelOf } from '../run/fields.ts';
import { type Definition, type ScheduledInput } from './shapes.ts';

const DATES = [
  'today',
  'yesterday',
  '7 days ago',
  'start of last week',
  'end of last week',
  'start of this month',
  'start of last month',
  'end of last month',
  'start of last quarter',
  'end of last quarter',
  'start of this year',
  'start of last year',
  'end of last year',
];
const NUMBERS = [
  'year of today',
  'year of last month',
  'month of last month',
  'quarter of last quarter',
  'week of last week',
  'day of yesterday',
];
const WAYS: readonly Choice[] = [
  ['fixed', 'A fixed value'],
  ['relative', 'Relative to the run'],
];

interface Entry {
  isRelative: boolean;
  /** Undefined leaves it to the notebook's default. */
  fixed?: string;
  relative: string;
  mask?: string;
}

/** A schedule's inputs as they are typed. Each keeps both its fixed and its relative value. */
export class ScheduledInputs {
  private readonly entries = new Map<string, Entry>();

  constructor(given: Definition['inputs'] = {}) {
    for (const [name, value] of Object.entries(given))
      this.entries.set(
        nameKey(name),
        typeof value === 'string' ? { isRelative: false, fixed: value, relative: '' } : { isRelative: true, ...value },
      );
  }

  private entry({ name }: Input): Entry {
    const entry = this.entries.get(nameKey(name)) ?? { isRelative: false, relative: '' };
    this.entries.set(nameKey(name), entry);
    return entry;
  }

  values(inputs: readonly Input[]): Record<string, ScheduledInput> {
    const given = inputs.flatMap((input): [string, ScheduledInput][] => {
      const { isRelative, fixed, relative, mask } = this.entry(input);
      if (isRelative && !relative.trim())
        throw new Error(`Say which date ${labelOf(input)} gets, such as “start of last month”.`);
      if (isRelative) return [[input.name, { relative: relative.trim(), mask: mask?.trim() || undefined }]];
      return fixed === undefined ? [] : [[input.name, fixed]];
    });
    return Object.fromEntries(given);
  }

  row(input: Input, fault?: Diagnostic): TemplateResult {
    const [entry, label] = [this.entry(input), labelOf(input)];
    const format = parseFormat(input.format) ?? { type: 'A' };
    const phrases = isNumeric(format) ? NUMBERS : DATES;
    const fix = (text: string): unknown => (entry.fixed = text === (input.default ?? '') ? undefined : text);
    const value = entry.isRelative
      ? textField(label, entry.relative, (text) => (entry.relative = text), {
          suggestions: phrases.map((phrase) => [phrase, '']),
          placeholder: `such as ${phrases[isNumeric(format) ? 1 : 6]}`,
        })
      : inputField(input, entry.fixed ?? input.default ?? '', fix, fault);
    const hasMask = entry.isRelative && (format.type === 'A' || isNumeric(format) || entry.mask !== undefined);
    return html`<div class="scheduled-input whole">
      ${value}${select(`${label} is`, entry.isRelative ? 'relative' : 'fixed', WAYS, (way) => (entry.isRelative = way === 'relative'))}
      ${hasMask ? textField(`${label}: date mask`, entry.mask, (text) => (entry.mask = text), { code: true, placeholder: `Optional, such as ${isNumeric(format) ? 'YYYYMM' : 'MM/YYYY'}` }) : nothing}
    </div>`;
  }
}
