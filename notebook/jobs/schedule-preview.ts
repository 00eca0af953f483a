import { html, nothing, type TemplateResult } from 'lit';
import { View } from '../controls/view.ts';
import { api, diagnosticsOf } from '../team/api.ts';
import { type ScheduleDraft } from './schedule-draft.ts';
import { type Preview } from './shapes.ts';
import { inZone, timeIn } from './words.ts';

const TYPING_MS = 250;

type Answer = { readonly preview: Preview; readonly timeZone: string } | { readonly thrown: unknown };

/** The next times of a draft, with what its inputs would be at each, as the server reckons them. */
export class SchedulePreview extends View {
  declare draft: ScheduleDraft;
  private question?: string;
  private answer?: Answer;
  private timer?: ReturnType<typeof setTimeout>;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.timer);
  }

  /** Call it when the draft may have changed. */
  follow(): void {
    let [asked, thrown]: [object?, unknown?] = [];
    try {
      asked = this.draft.timed();
    } catch (error) {
      thrown = error;
    }
    const question = JSON.stringify(asked ?? diagnosticsOf(thrown));
    if (question === this.question) return;
    const timeZone = this.draft.definition.timeZone.trim();
    const ask = async (): Promise<void> => {
      const answer: Answer = asked
        ? await api.post<Preview>('schedules/preview', asked).then(
            (preview) => ({ preview, timeZone }),
            (error: unknown) => ({ thrown: error }),
          )
        : { thrown };
      if (question !== this.question) return;
      [this.answer, this.ariaBusy] = [answer, 'false'];
      this.requestUpdate();
    };
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void ask(), this.question ? TYPING_MS : 0);
    [this.question, this.ariaBusy] = [question, 'true'];
  }

  private times({ times }: Preview, timeZone: string): TemplateResult {
    const given = (inputs: Readonly<Record<string, string>>): unknown =>
      Object.entries(inputs).map(([name, value]) => html`<small>${name} = <b>${value || '(empty)'}</b></small>`);
    if (!times.length) return html`<p>That time never comes.</p>`;
    return html`<ol>
      ${times.map(({ at, inputs }) => html`<li>${timeIn(at, timeZone)}${given(inputs)}</li>`)}
    </ol>`;
  }

  protected override render(): TemplateResult {
    const { answer } = this;
    const isFault = answer && 'thrown' in answer;
    const said = isFault
      ? diagnosticsOf(answer.thrown)[0].message
      : answer && inZone(answer.preview.description, answer.timeZone);
    return html`<h2>The next runs</h2>
      <p role="status" class=${isFault ? 'job-notice' : 'explanation'}>${said}</p>
      ${answer && !isFault ? this.times(answer.preview, answer.timeZone) : nothing}`;
  }
}

customElements.define('ff-schedule-preview', SchedulePreview);
