import {
  type Form,
  type FormField,
  type FormRecord,
  isNumeric,
  parseFormat,
  quoted,
  readChange,
  type Texts,
} from '../../core/index.ts';
import { entryOf } from '../document/draft.ts';
import { newId } from '../store/database.ts';
import { PAGE, Paged } from './paged.ts';
import { type MaintenanceSource } from './source.ts';
import { type Entry, type Typed } from './typed.ts';

export interface Put {
  readonly row: number;
  readonly field: FormField;
  /** Undefined gives the cell its own value again. */
  readonly text?: string;
}

export interface Cell {
  readonly text: string;
  /** What is stored, if something else has been typed. */
  readonly was?: string;
  readonly isTyped: boolean;
}

export function isNumericField({ format }: FormField): boolean {
  return isNumeric(parseFormat(format) ?? { type: 'A' });
}

/** A time reads better without its T. */
export function shown(values: Texts | undefined, { name, format }: FormField): string {
  const text = entryOf(values, name) ?? '';
  return format === 'T' ? text.replace(/^(\d{4}-\d\d-\d\d)T/, '$1 ') : text;
}

/** A box gives back every line break as a line feed. */
function isSame(one: string, other: string): boolean {
  return one.replace(/\r\n?/g, '\n') === other.replace(/\r\n?/g, '\n');
}

/** A form's records with what has been typed over them. In an add they are the typed ones, and then a blank one. */
export class Sheet {
  readonly form: Form;
  readonly records: Paged<FormRecord>;
  private readonly typed: Typed;
  /** The last record of the last commit, for its fields that are copied forward. */
  private readonly carried?: Texts;
  private listed?: { of: unknown; entries: Entry[]; filled?: Entry[] };

  constructor(form: Form, source: Pick<MaintenanceSource, 'form'>, typed: Typed, carried?: Texts) {
    [this.form, this.typed, this.carried] = [form, typed, carried];
    this.records = new Paged(form.count, form.records, async (...page) => (await source.form(...page)).records);
  }

  get isAdd(): boolean {
    return this.form.kind === 'add';
  }

  get count(): number {
    return this.isAdd ? this.entries.length + 1 : this.form.count;
  }

  private get lists(): NonNullable<Sheet['listed']> {
    const { entries } = this.typed.now;
    if (this.listed?.of !== entries) this.listed = { of: entries, entries: [...entries.values()] };
    return this.listed;
  }

  get entries(): readonly Entry[] {
    return this.lists.entries;
  }

  /** The entries with something to send. The form may have lost a field since that was typed in. */
  get filled(): readonly Entry[] {
    const names = new Set(this.form.fields.filter((field) => this.takes(field)).map(({ name }) => name));
    return (this.lists.filled ??= this.entries.flatMap((entry) => {
      const values = Object.entries(entry.values).filter(([name]) => names.has(name));
      return values.length ? { ...entry, values: Object.fromEntries(values) } : [];
    }));
  }

  isLoaded(row: number): boolean {
    return this.isAdd || this.records.at(row) !== undefined;
  }

  takes(field: FormField): boolean {
    return !field.displayOnly && this.form.kind !== 'delete';
  }

  idAt(row: number): string | undefined {
    return (this.isAdd ? this.entries.at(row) : this.records.at(row))?.id;
  }

  entryAt(row: number): Entry | undefined {
    return this.typed.now.entries.get(this.idAt(row) ?? '');
  }

  /** -1 if the transaction no longer finds it. It is looked for first where it was last seen. */
  async rowOf(id: string, likely = 0): Promise<number> {
    if (this.isAdd) return this.entries.findIndex((entry) => entry.id === id);
    const found = (): number => this.records.indexOf((record) => record.id === id);
    await this.records.load(likely, 1);
    for (let first = 0; found() < 0 && first < this.count; first += 10 * PAGE)
      await this.records.load(first, 10 * PAGE);
    return found();
  }

  private copiedFrom(values = this.carried): Texts {
    const copied = this.form.fields.filter((field) => field.copyForward && entryOf(values, field.name));
    return Object.fromEntries(copied.map(({ name }) => [name, entryOf(values, name) ?? '']));
  }

  cell(row: number, field: FormField): Cell {
    const typed = this.takes(field) ? entryOf(this.entryAt(row)?.values, field.name) : undefined;
    if (this.isAdd) {
      const copied = row === this.entries.length ? this.copiedFrom(this.entries.at(-1)?.values) : undefined;
      return { text: typed ?? entryOf(copied, field.name) ?? '', isTyped: typed !== undefined };
    }
    const stored = shown(this.records.at(row)?.values, field);
    return typed === undefined ? { text: stored, isTyped: false } : { text: typed, was: stored, isTyped: true };
  }

  /** What can be told of a typed value without the file. */
  misfit(text: string, { name, format, required, calculated }: FormField): string | undefined {
    if (!text.trim()) return required && !calculated && !this.isAdd ? `${name} needs a value.` : undefined;
    const parsed = parseFormat(format);
    const reading = parsed && readChange(text, parsed, this.form.dates);
    return reading && 'problem' in reading ? `${name}: ${quoted(text)} ${reading.problem}.` : undefined;
  }

  /** One step of the undo. The rows must have been loaded, and in an add they must come in order. */
  put(puts: readonly Put[], place?: string): void {
    const [entries, added] = [new Map(this.typed.now.entries), [...this.entries]];
    let isChanged = false;
    for (const { row, field, text } of puts) {
      if (!this.takes(field)) continue;
      const record = this.records.at(row);
      const isOwn = text === undefined || isSame(text, shown(record?.values, field));
      if (this.isAdd && row >= added.length) {
        const values = this.copiedFrom(entries.get(added.at(-1)?.id ?? '')?.values);
        if (isOwn && !entryOf(values, field.name)) continue;
        while (added.length <= row) {
          const entry = { id: newId(), row: added.length, values };
          entries.set(entry.id, entry);
          added.push(entry);
        }
        isChanged = true;
      }
      const id = this.isAdd ? added[row].id : record?.id;
      if (id === undefined) continue;
      const entry = entries.get(id) ?? { id, row, stamp: record?.stamp, was: record?.values, values: {} };
      if (entryOf(entry.values, field.name) === (isOwn ? undefined : text)) continue;
      const others = Object.entries(entry.values).filter(([name]) => name !== field.name);
      const values = Object.fromEntries(isOwn ? others : [...others, [field.name, text]]);
      if (this.isAdd || Object.keys(values).length) entries.set(id, { ...entry, values });
      else entries.delete(id);
      isChanged = true;
    }
    if (isChanged) this.typed.set({ entries }, place);
  }

  /** Forgets what was typed for some records. New ones go altogether. */
  drop(ids: readonly (string | undefined)[]): void {
    const dropped = new Set(ids);
    const entries = new Map([...this.typed.now.entries].filter(([id]) => !dropped.has(id)));
    if (entries.size < this.typed.now.entries.size) this.typed.set({ entries });
  }

  /** In a delete: whether the record is one to delete. */
  isTicked(row: number): boolean {
    const { picked, only } = this.typed.now;
    return picked.has(this.idAt(row) ?? '') === only;
  }

  get ticked(): number {
    const { picked, only } = this.typed.now;
    return only ? picked.size : Math.max(0, this.count - picked.size);
  }

  tick(rows: readonly number[], on: boolean): void {
    const picked = new Set(this.typed.now.picked);
    for (const id of rows.flatMap((row) => this.idAt(row) ?? []))
      if (on === this.typed.now.only) picked.add(id);
      else picked.delete(id);
    this.typed.set({ picked });
  }
}
