import { nameKey } from '../../core/index.ts';
import { routeOf } from '../libraries/addresses.ts';
import { type Input, type Outline, type OutlinedTransaction } from '../libraries/shapes.ts';
import { request } from '../team/api.ts';

const PREFIX = 'input.';

/** What a user asks of a saved notebook. Its link has the same parameters as the render route. */
export class Order {
  readonly outline: Outline;
  /** Undefined if the link names one that the notebook does not have. */
  transaction?: OutlinedTransaction;
  narrow: string;
  readonly files = new Map<string, File>();
  /** What the link gives and the notebook has no use for. Passing over it would give another report than was meant. */
  readonly strays: string[];
  private readonly values = new Map<string, string>();
  private readonly isPinned: boolean;

  constructor(outline: Outline, link: URLSearchParams) {
    const [{ transactions }, wanted] = [outline, link.get('transaction')];
    this.outline = outline;
    this.transaction = transactions.findLast(({ name }) => wanted === null || nameKey(name) === nameKey(wanted));
    this.narrow = link.get('narrow') ?? '';
    this.isPinned = link.has('version');
    const known = new Set(this.inputs.map(({ name }) => nameKey(name)));
    const isInput = (key: string): boolean => key.startsWith(PREFIX) && known.has(nameKey(key.slice(PREFIX.length)));
    for (const [key, value] of link) if (isInput(key)) this.values.set(nameKey(key.slice(PREFIX.length)), value);
    const isUsed = (key: string): boolean =>
      isInput(key) ||
      key === 'version' ||
      key === 'narrow' ||
      (key === 'transaction' && this.transaction !== undefined);
    this.strays = [...link].filter(([key]) => !isUsed(key)).map(([key, value]) => `${key}=${value}`);
  }

  get inputs(): readonly Input[] {
    return this.transaction?.inputs ?? [];
  }

  /** Whether it can run without a word from the user. */
  get isComplete(): boolean {
    const isGiven = (input: Input): boolean => input.default !== null || this.values.has(nameKey(input.name));
    return (
      this.transaction !== undefined && !this.strays.length && !this.outline.needs.length && this.inputs.every(isGiven)
    );
  }

  textOf(input: Input): string {
    return this.values.get(nameKey(input.name)) ?? input.default ?? '';
  }

  /** An emptied box overrides a default. Without one it is no value, and the server asks for one. */
  give(input: Input, text: string): void {
    if (text === (input.default ?? '')) this.values.delete(nameKey(input.name));
    else this.values.set(nameKey(input.name), text);
  }

  link(): URLSearchParams {
    const { outline, transaction, narrow } = this;
    const link = new URLSearchParams();
    if (this.isPinned) link.set('version', String(outline.shown));
    if (transaction && outline.transactions.length > 1) link.set('transaction', transaction.name);
    for (const { name } of this.inputs) {
      const value = this.values.get(nameKey(name));
      if (value !== undefined) link.set(PREFIX + name, value);
    }
    if (narrow.trim()) link.set('narrow', narrow);
    return link;
  }

  /** The version is the one whose inputs are shown, even if another has been saved since. */
  query(): URLSearchParams {
    const query = this.link();
    query.set('version', String(this.outline.shown));
    return query;
  }

  body(): FormData | undefined {
    const form = new FormData();
    for (const [name, file] of this.files) form.set(`file.${name}`, file);
    return this.files.size ? form : undefined;
  }

  send(format: string, { signal, burst }: { signal?: AbortSignal; burst?: boolean }): Promise<Response> {
    const [query, body] = [this.query(), this.body()];
    query.set('format', format);
    if (burst) query.set('burst', 'true');
    // Looking at a report, or downloading it, never writes its destination.
    query.set('dryRun', 'true');
    return request(body ? 'POST' : 'GET', `${routeOf(this.outline)}/render?${query}`, body, { signal });
  }
}
