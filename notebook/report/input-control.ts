import { type Format, readValue, valueText } from '../../core/index.ts';

export interface InputControl {
  readonly type: 'text' | 'date' | 'datetime-local';
  readonly shown: string;
  readonly isReadable: boolean;
}

/** The box for an input's value. A date control takes ISO alone; a time without a date is typed as text. */
export function controlFor(text: string, format: Format, dates?: string): InputControl {
  const reading = readValue(text, format, dates as never);
  if ('problem' in reading) return { type: 'text', shown: text, isReadable: false };
  const iso = valueText(reading.value, format);
  const type = format.type === 'D' ? 'date' : format.type === 'T' && !/^\d\d:/.test(iso) ? 'datetime-local' : 'text';
  return { type, shown: type === 'text' ? text : iso, isReadable: true };
}
