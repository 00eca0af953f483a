import { html, nothing, type TemplateResult } from 'lit';
import { listed } from '../../core/index.ts';
import { checkbox, type Choice, selectField, textField } from '../controls/form.ts';
import { iconButton } from '../controls/icons.ts';
import { toast } from '../controls/toast.ts';
import { properties, View } from '../controls/view.ts';
import { showHelp } from '../help/topics.ts';
import { fullName } from '../libraries/addresses.ts';
import { type Address } from '../libraries/shapes.ts';
import { guardForm } from '../pages/unsaved-form.ts';
import { concerns } from '../run/fields.ts';
import { diagnosticsOf } from '../team/api.ts';
import { redrawOnInput } from '../team/form-dialog.ts';
import { failure, Loaded } from '../team/loaded.ts';
import { screenHead } from '../team/parts.ts';
import { outputFields } from './output-fields.ts';
import { ScheduleDraft } from './schedule-draft.ts';
import './schedule-preview.ts';
import { type SchedulePreview } from './schedule-preview.ts';
import { ruleFields } from './schedule-rules.ts';
import { timingFields } from './timing-fields.ts';
import { schedulePage } from './words.ts';

function part(title: string, fields: unknown): TemplateResult {
  return html`<section class="card" aria-label=${title}>
    <h2>${title}</h2>
    <div class="form">${fields}</div>
  </section>`;
}

function writing({ definition, transaction }: ScheduleDraft): unknown {
  const { maintenance, writes } = transaction ?? {};
  const label = `Apply it: each run ${maintenance}s the records, with no review`;
  if (maintenance)
    return html`<div class="whole">
      ${checkbox(label, definition.apply ?? false, (on) => (definition.apply = on))}
    </div>`;
  return writes ? html`<p class="whole">Each run writes its records to the user file <b>${writes}</b>.</p>` : nothing;
}

/** The form of a new schedule, or of the one that `schedule` names. */
class ScheduleEditor extends View {
  static override properties = properties('thrown', 'isSaving');
  declare schedule?: string;
  declare link?: URLSearchParams;
  declare private thrown?: unknown;
  declare private isSaving?: boolean;
  private readonly draft = new Loaded(this, () => ScheduleDraft.open(this.schedule, this.link));
  private unguard?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.unguard = guardForm({ what: 'schedule', isChanged: () => this.draft.value?.isChanged ?? false });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unguard?.();
  }

  private readonly redraw = (): void => {
    this.thrown = undefined;
    this.requestUpdate();
  };

  private async save(event: Event, draft: ScheduleDraft): Promise<void> {
    event.preventDefault();
    if (this.isSaving) return;
    [this.isSaving, this.thrown] = [true, undefined];
    try {
      const { id, name } = await draft.save();
      this.unguard?.();
      toast(`Saved the schedule ${name}.`);
      location.replace(schedulePage(id));
    } catch (thrown) {
      [this.isSaving, this.thrown] = [false, thrown];
      await this.updateComplete;
      this.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
    }
  }

  private notebookField(draft: ScheduleDraft): TemplateResult {
    const { library, notebook } = draft.definition;
    const keyOf = (address: Address): string => `${address.library}/${address.name}`;
    // The samples would bury a team's own work.
    const all = draft.around.notebooks.toSorted(
      (a, b) => Number(a.library === 'samples') - Number(b.library === 'samples'),
    );
    const choices = all.map((entry): Choice => [
      keyOf(entry),
      fullName(entry) + (entry.title ? `: ${entry.title}` : ''),
    ]);
    const choose = (key: string): unknown => {
      const entry = all.find((each) => keyOf(each) === key);
      return entry && draft.choose(entry).then(this.redraw);
    };
    return html`<div class="whole">
      ${selectField('Notebook', notebook && keyOf({ library, name: notebook }), choices, choose)}
      ${notebook ? nothing : html`<small>A notebook of this browser must be published to a library first.</small>`}
    </div>`;
  }

  private report(draft: ScheduleDraft): TemplateResult {
    const { definition, outline, transaction, trouble } = draft;
    const reread = (): Promise<void> => draft.readOutline().then(this.redraw);
    const reports = outline?.transactions.map(({ name, title }): Choice => [name, title ?? name]) ?? [];
    const pinnable = [...new Set([definition.version, outline?.version])].filter((each) => typeof each === 'number');
    const versions: Choice[] = [
      ['', 'The latest, at each run'],
      ...pinnable.map((each): Choice => [String(each), `Always version ${each}`]),
    ];
    const faults = this.thrown === undefined ? [] : diagnosticsOf(this.thrown);
    return html`${this.notebookField(draft)}
    ${reports.length > 1 || (outline && !transaction) ? selectField('Report', transaction?.name, reports, (name) => Object.assign(definition, { transaction: name, apply: false })) : nothing}
    ${pinnable.length ? selectField('Version', String(definition.version ?? ''), versions, (number) => ((definition.version = Number(number) || undefined), reread())) : nothing}
    ${trouble === undefined ? nothing : html`<div class="whole">${failure(trouble, reread)}</div>`}
    ${outline?.needs.length ? html`<p class="job-notice whole">A schedule cannot bring files, and this notebook has no data for ${listed(outline.needs, 'and')}. Save it with its data, or let it read a shared file.</p>` : nothing}
    ${transaction?.inputs.map((input) =>
      draft.inputs.row(
        input,
        faults.find((each) => concerns(each, input)),
      ),
    )}`;
  }

  private form(draft: ScheduleDraft): TemplateResult {
    const { id, definition, timing, around } = draft;
    const naming = html`${textField('Name', definition.name, (text) => (definition.name = text), { placeholder: definition.notebook && draft.usualName, hint: 'Letters, digits, dots and dashes.' })}
    ${textField('Description', definition.description, (text) => (definition.description = text))}`;
    return html`${screenHead(
        id ? 'Change the schedule' : 'New schedule',
        undefined,
        iconButton('circle-help', 'Help on schedules', () => showHelp('schedules')),
      )}
      <form
        class="schedule-form"
        aria-busy=${this.isSaving ?? false}
        @submit=${(event: Event) => this.save(event, draft)}
        @input=${redrawOnInput(this.redraw)}
        @change=${this.redraw}
      >
        <div>
          ${part('What to run', this.report(draft))}${part(
            'When',
            html`${timingFields(timing, definition)}
              <div class="form whole">${ruleFields(definition)}</div>`,
          )}
        </div>
        <ff-schedule-preview class="card" .draft=${draft}></ff-schedule-preview>
        <div>
          ${part('Output', html`${writing(draft)}${outputFields(definition, around.offers, draft.transaction?.sends)}`)}
          ${part('What to call it', naming)}${failure(this.thrown)}
          <div class="buttons">
            <a class="button" href=${id ? schedulePage(id) : '#/jobs/schedules'}>Cancel</a>
            <button class="primary" aria-disabled=${this.isSaving ?? false}>Save the schedule</button>
          </div>
        </div>
      </form>`;
  }

  protected override render(): unknown {
    return this.draft.show((draft) => this.form(draft));
  }

  protected override updated(): void {
    this.querySelector<SchedulePreview>('ff-schedule-preview')?.follow();
  }
}

customElements.define('ff-schedule-editor', ScheduleEditor);
