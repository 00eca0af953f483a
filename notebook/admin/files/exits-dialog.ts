import { html, nothing, type TemplateResult } from 'lit';
import { type Dialog } from '../../controls/dialog.ts';
import { type Choice, selectField, textField } from '../../controls/form.ts';
import { icon, iconButton } from '../../controls/icons.ts';
import { offeredExits } from '../../exits/offered.ts';
import { PLACE_WORDS } from '../../exits/places.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { change, type Definition } from './definition.ts';

const PLACES = Object.entries(PLACE_WORDS).map(([place, [when]]): Choice => [place, when]);

export async function exitsDialog(file: Definition): Promise<boolean> {
  const offered = await offeredExits();
  const names = offered.exits.map(({ name }): Choice => [name, name]);
  const rows = (file.exits ?? []).map((exit) => ({ ...exit, parameters: exit.parameters?.join(', ') ?? '' }));
  const body = ({ redraw }: Dialog): TemplateResult => {
    const row = (exit: (typeof rows)[number], index: number): TemplateResult =>
      html`<div class="filters">
        ${selectField('Exit', exit.name, names, (name) => (exit.name = name))}
        ${selectField('Place', String(exit.place), PLACES, (place) => (exit.place = place))}
        ${textField('Parameters', exit.parameters, (text) => (exit.parameters = text), { placeholder: 'Fields, with commas' })}
        ${iconButton('trash-2', `Remove the exit ${exit.name}`, () => (rows.splice(index, 1), redraw()))}
      </div>`;
    const add = (): void => (rows.push({ name: names[0][0], place: 'before-calculation', parameters: '' }), redraw());
    return html`<p class="explanation">A transaction on ${file.name} calls these unless it has exits of its own.</p>
      ${rows.map(row)}${offered.problem ? html`<p>${offered.problem}</p>` : nothing}
      ${names.length ? html`<button type="button" class="dashed" @click=${add}>${icon('plus')}Exit</button>` : nothing}`;
  };
  const act = (): Promise<void> => {
    const exits = rows.map((exit) => ({
      ...exit,
      parameters: exit.parameters.split(',').flatMap((name) => name.trim() || []),
    }));
    return change(file, { exits: exits.length ? exits : null });
  };
  return formDialog({ title: `Default exits of ${file.name}`, submit: 'Save', size: 'wide', body, act });
}
