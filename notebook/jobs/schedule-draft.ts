import { nameKey } from '../../core/index.ts';
import { fileNameFor } from '../controls/local-files.ts';
import { routeOf } from '../libraries/addresses.ts';
import { type Address, type Entry, type Outline, type OutlinedTransaction } from '../libraries/shapes.ts';
import { api, path } from '../team/api.ts';
import { formatOf, loadOffers, type Offers } from './output-fields.ts';
import { ScheduledInputs } from './scheduled-inputs.ts';
import { type Definition, type Schedule } from './shapes.ts';
import { cronOf, type Timing, timingOf } from './timing.ts';

const PREFIX = 'input.';

/** A link has the parameters of the run page, and the notebook's place. */
function definitionIn(link: URLSearchParams): Definition {
  const inputs = [...link]
    .filter(([key]) => key.startsWith(PREFIX))
    .map(([key, value]) => [key.slice(PREFIX.length), value] as const);
  return {
    name: '',
    library: link.get('library') ?? '',
    notebook: link.get('notebook') ?? '',
    version: Number(link.get('version')) || undefined,
    transaction: link.get('transaction') ?? undefined,
    inputs: Object.fromEntries(inputs),
    cron: '0 6 * * *',
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    missed: 'once',
    overlap: 'wait',
  };
}

interface Surroundings {
  readonly offers: Offers;
  readonly notebooks: readonly Entry[];
  /** The names of the user's schedules. */
  readonly taken: readonly string[];
}

/** A schedule while it is edited. */
export class ScheduleDraft {
  readonly id?: string;
  readonly definition: Definition;
  readonly timing: Timing;
  readonly inputs: ScheduledInputs;
  readonly around: Surroundings;
  outline?: Outline;
  /** Why the notebook's outline could not be had. */
  trouble?: unknown;
  private opened?: string;

  private constructor(definition: Definition, around: Surroundings, id?: string) {
    [this.id, this.definition, this.around] = [id, definition, around];
    this.timing = timingOf(definition.cron);
    this.inputs = new ScheduledInputs(definition.inputs);
  }

  /** The schedule `id`, a copy of the one that the link is `like`, or else a new one. */
  static async open(id?: string, link = new URLSearchParams()): Promise<ScheduleDraft> {
    const source = id ?? link.get('like');
    const [stored, offers, notebooks, { schedules }] = await Promise.all([
      source ? api.get<Schedule>(path`schedules/${source}`) : undefined,
      loadOffers(),
      api.get<Entry[]>('notebooks'),
      api.get<{ schedules: Schedule[] }>('schedules'),
    ]);
    const around = {
      offers,
      notebooks: notebooks.filter(({ version, may }) => version && may.run),
      taken: schedules.map(({ name }) => name.toLowerCase()),
    };
    // A schedule from elsewhere that names no format makes text.
    const isText = stored && !stored.format && formatOf(stored, offers) !== undefined;
    const definition = stored
      ? { ...stored, ...(isText && { format: 'text' as const }), name: id ? stored.name : '' }
      : definitionIn(link);
    const draft = new ScheduleDraft(definition, around, id);
    await draft.readOutline();
    draft.opened = draft.state();
    return draft;
  }

  get transaction(): OutlinedTransaction | undefined {
    const wanted = this.definition.transaction;
    return this.outline?.transactions.findLast(({ name }) => wanted === undefined || nameKey(name) === nameKey(wanted));
  }

  /** What it is called if its name is left empty. */
  get usualName(): string {
    const stem =
      fileNameFor(this.definition.notebook)
        .replace(/[^\w-]/g, '')
        .slice(0, 50) || 'schedule';
    let name = stem;
    for (let n = 2; this.around.taken.includes(name); n++) name = `${stem}-${n}`;
    return name;
  }

  async readOutline(): Promise<void> {
    const asked = (): string =>
      JSON.stringify([this.definition.library, this.definition.notebook, this.definition.version]);
    const [{ library, notebook, version }, question] = [this.definition, asked()];
    if (!notebook) return;
    const found = await api
      .get<Outline>(`${routeOf({ library, name: notebook })}/outline`, { query: { version } })
      .then(
        (outline) => ({ outline, trouble: undefined }),
        (trouble: unknown) => ({ outline: undefined, trouble }),
      );
    if (question === asked()) Object.assign(this, found);
  }

  choose({ library, name }: Address): Promise<void> {
    Object.assign(this.definition, {
      library,
      notebook: name,
      version: undefined,
      transaction: undefined,
      apply: false,
    });
    [this.outline, this.trouble] = [undefined, undefined];
    return this.readOutline();
  }

  /** The keys that decide its times and their inputs. Throws what is still to be filled in. */
  timed(): object {
    const { definition, transaction, timing } = this;
    const { library, notebook, version, timeZone } = definition;
    const report = transaction && {
      library,
      notebook,
      version,
      transaction: transaction.name,
      inputs: this.inputs.values(transaction.inputs),
    };
    return { cron: cronOf(timing), timeZone: timeZone.trim(), ...report };
  }

  /** Whether saving it now would store anything else than when it was opened. */
  get isChanged(): boolean {
    return this.state() !== this.opened;
  }

  private state(): string {
    try {
      return JSON.stringify(this.keys());
    } catch {
      // Something is half filled in, which it never is at first.
      return '';
    }
  }

  private keys(): object {
    const { definition } = this;
    const {
      name,
      description,
      template,
      destination,
      skipEmpty = false,
      apply = false,
      missed,
      catchUp,
      overlap,
    } = definition;
    // What is applied makes no report.
    const output = apply
      ? { format: undefined, destination: undefined }
      : { format: formatOf(definition, this.around.offers), destination };
    return {
      ...this.timed(),
      name: name.trim() || this.usualName,
      description: description?.trim() || undefined,
      template,
      ...output,
      skipEmpty,
      apply,
      missed,
      catchUp,
      overlap,
    };
  }

  save(): Promise<Schedule> {
    const { id, outline } = this;
    if (!outline) throw new Error('Choose a notebook that you can run.');
    if (!this.transaction) throw new Error('Choose the report.');
    const all = this.keys();
    if (!id) return api.post('schedules', all);
    return api.patch(
      path`schedules/${id}`,
      Object.fromEntries(Object.entries(all).map(([key, value]) => [key, value ?? null])),
    );
  }
}
