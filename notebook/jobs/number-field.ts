import { html, nothing, type TemplateResult } from 'lit';
import { labelled, valueOf } from '../controls/form.ts';

interface NumberOptions {
  readonly min?: number;
  readonly max?: number;
  readonly step?: 'any';
  /** What holds while the box is empty. */
  readonly placeholder?: string | number;
}

/** An empty box is undefined. The browser keeps a form with anything but a number in range from being sent. */
export function numberField(
  label: string,
  value: number | undefined,
  change: (value?: number) => unknown,
  { min = 1, max, step, placeholder }: NumberOptions = {},
): TemplateResult {
  const typed = (event: Event): unknown => change(valueOf(event) ? Number(valueOf(event)) : undefined);
  // As an attribute, the value leaves alone what is being typed.
  const box = html`<input
    type="number"
    aria-label=${label}
    min=${min}
    max=${max ?? nothing}
    step=${step ?? nothing}
    placeholder=${placeholder ?? nothing}
    value=${value ?? ''}
    @input=${typed}
  />`;
  return labelled(label, box);
}
