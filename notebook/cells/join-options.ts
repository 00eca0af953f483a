import { html, nothing, type TemplateResult } from 'lit';
import { checkbox, textInput } from '../controls/form.ts';
import { toast } from '../controls/toast.ts';
import { type DraftJoin, isTrue } from '../document/draft.ts';
import { type Plain } from '../document/edits.ts';

export function positionsOf({ keys }: DraftJoin): number[] | undefined {
  return keys.positions?.split(',').map(Number);
}

/** Which characters of the key count, and what becomes of its matches. */
export function joinOptions(join: DraftJoin, change: (key: string, value: Plain) => void): TemplateResult {
  const { step, keys } = join;
  const flag = (label: string, key: string): TemplateResult =>
    checkbox(label, isTrue(keys[key]), (on) => change(key, on));
  const setPositions = (typed: string): void => {
    const [, first = '1', last] = /^(?:(\d+)\s*(?:[-–:,\s]|to)\s*)?(\d+)$/.exec(typed.trim()) ?? [];
    if (last) change('positions', [first, last]);
    else if (typed.trim()) toast('Type the first and the last character that count, such as 2-4.');
    else change('positions', undefined);
  };
  return html`<div class="checks">
      <label class="check positions"
        >Use the characters
        ${textInput('Use the characters', keys.positions?.replace(',', '-'), setPositions, { whenDone: true, placeholder: 'all, or 2-4' })}</label
      >
      ${flag('Match all that start with it', 'prefix')}
    </div>
    ${
      step === 'lookup'
        ? html`<div class="checks">
            ${flag('Take every match', 'many')} ${flag('Drop records without a match', 'required')}
          </div>`
        : nothing
    }`;
}
