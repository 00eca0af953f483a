// What a job makes and where it goes, for one job and for a schedule.
import { html, nothing, type TemplateResult } from 'lit';
import { whyForbidden } from '../../core/index.ts';
import { type OutputFormat } from '../../layouts/index.ts';
import { checkbox, type Choice, selectField } from '../controls/form.ts';
import { FORMAT_WORDS } from '../report/format-words.ts';
import { api } from '../team/api.ts';
import { me } from '../team/me.ts';
import { sendingFields } from './sending-fields.ts';
import { type Destination, type OutputChoice, type Template } from './shapes.ts';
import { sendingInWords } from './words.ts';

export interface Offers {
  readonly destinations: readonly Destination[];
  readonly templates: readonly Template[];
  /** The template of the user's profile. */
  readonly default: string | null;
}

export const FORMAT_CHOICES = Object.entries(FORMAT_WORDS).map(([format, { label }]): Choice => [format, label]);

export async function loadOffers(): Promise<Offers> {
  const [destinations, templates] = await Promise.all([
    api.get<Pick<Offers, 'destinations'>>('destinations'),
    api.get<Omit<Offers, 'destinations'>>('job-templates'),
  ]);
  return { ...destinations, ...templates };
}

function allowedFormats(): Choice[] {
  return FORMAT_CHOICES.filter(([format]) => !whyForbidden(me()?.profile, format as OutputFormat));
}

function templateOf({ template }: OutputChoice, offers: Offers): Template | undefined {
  return offers.templates.find(({ name }) => name === (template ?? offers.default));
}

/** Undefined leaves it to the template. Without either, it is the first that is allowed. */
export function formatOf(choice: OutputChoice, offers: Offers): OutputFormat | undefined {
  if (choice.format ?? templateOf(choice, offers)?.format) return choice.format;
  return allowedFormats().at(0)?.[0] as OutputFormat | undefined;
}

/** `sends` is the transaction's own destination. */
export function outputFields(choice: OutputChoice, offers: Offers, sends?: string): TemplateResult {
  const template = templateOf(choice, offers);
  const templates = offers.templates.map(({ name, description }): Choice => [
    name,
    description ? `${name}: ${description}` : name,
  ]);
  const none: Choice = ['', offers.default ? `Your usual: ${offers.default}` : 'None'];
  const inherited: Choice[] = template?.format ? [['', `As the template: ${FORMAT_WORDS[template.format].label}`]] : [];
  const own = sends ? `As the notebook says: ${sends}` : 'None: only keep it under Jobs';
  const unset = template?.destination ? `As the template: ${sendingInWords(template.destination)}` : own;
  const format = selectField(
    'Format',
    formatOf(choice, offers),
    [...inherited, ...allowedFormats()],
    (chosen) => (choice.format = (chosen || undefined) as OutputFormat),
  );
  const skip = checkbox(
    'Make and send nothing if there are no records',
    choice.skipEmpty ?? false,
    (on) => (choice.skipEmpty = on),
  );
  return html`${templates.length || choice.template ? selectField('Job template', choice.template, [none, ...templates], (name) => (choice.template = name || undefined)) : nothing}
  ${
    choice.apply
      ? nothing
      : html`${format}${sendingFields(choice, offers.destinations, unset)}
          <div class="whole">${skip}</div>`
  }`;
}
