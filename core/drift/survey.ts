import { type Catalog, type DataFile, type Records } from '../columns/catalog.ts';
import { columnAt } from '../columns/store.ts';
import { descriptorParents } from '../descriptors/definitions.ts';
import { FanfoldError } from '../diagnostics/diagnostic.ts';
import { type FieldSpec, type FileSpec } from '../document/file-schema.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { named } from '../language/names.ts';
import { type ChangeableFile } from '../maintenance/changeable.ts';
import { type ReadField } from './compare.ts';
import { type FieldUse } from './drift.ts';
import { type Memory } from './memory.ts';

/** Undefined for a fault in the data, which planning reports. */
export function unlessFaulty<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((thrown) => (thrown instanceof FanfoldError ? undefined : Promise.reject(thrown as Error)));
}

/** Stands between a catalog and its user, and keeps what was opened and read, so that comparing reads nothing twice. */
export class Survey {
  readonly files = new Map<string, DataFile>();
  private readonly document: NotebookDocument;
  private readonly inner: Catalog;
  private readonly columns = new Map<string, ReadField>();
  private readonly reads = new Map<string, Promise<Records>>();
  private readonly lost = new Map<string, readonly FieldSpec[]>();

  constructor(document: NotebookDocument, inner: Catalog) {
    this.document = document;
    this.inner = inner;
  }

  /** The catalog itself, except that fields for which `pretended` has a memory claim to be as they were. */
  catalog(pretended?: (file: string, field: string) => Memory | undefined): Catalog {
    const open: Catalog['open'] = async (name, spec) => {
      const file = this.files.get(name) ?? (await this.open(name, spec));
      const watched =
        (source: DataFile): DataFile['read'] =>
        async (...request) => {
          const key = JSON.stringify([name, request[0]]);
          const reading = (pretended && this.reads.get(key)) ?? source.read(...request);
          this.reads.set(key, reading);
          const records = await reading;
          records.fields.forEach((field, i) =>
            this.columns.set(JSON.stringify([name, field.name]), { field, column: columnAt(records.table, i) }),
          );
          return {
            ...records,
            fields: records.fields.map((field) => ({ ...field, ...pretended?.(name, field.name) })),
          };
        };
      const { forChange } = file;
      const watchedForChange = async (): Promise<ChangeableFile> => {
        const changeable = await (forChange as NonNullable<typeof forChange>)();
        return Object.assign(Object.create(changeable) as ChangeableFile, { read: watched(changeable) });
      };
      return { ...file, read: watched(file), forChange: forChange && watchedForChange };
    };
    return Object.assign(Object.create(this.inner) as Catalog, { open });
  }

  /** A declared field that has gone would keep the file shut, and hide its likely new name. */
  private async open(name: string, spec: FileSpec): Promise<DataFile> {
    const file = await this.inner.open(name, spec).catch((thrown: unknown) => {
      if (!(thrown instanceof FanfoldError) || !spec.remembered) throw thrown;
      const lost = thrown.diagnostics.map(({ code, path = [] }) =>
        code === 'unknown-field' && path[0] === 'fields' ? spec.fields?.[Number(path[1])] : undefined,
      );
      if (!lost.every((field) => field !== undefined)) throw thrown;
      this.lost.set(name, lost);
      return this.inner.open(name, { ...spec, fields: spec.fields?.filter((field) => !lost.includes(field)) });
    });
    // A database in which no table is chosen has no fields, and has lost none.
    if (file.names.length) this.files.set(name, file);
    return file;
  }

  /** The remembered and declared fields that a file lacks; all that are remembered, if it is not open. */
  missing(file: string): Map<string, Memory> {
    const names = this.files.get(file)?.names ?? [];
    const remembered = Object.entries(this.document.files[file].remembered ?? {});
    const missing = new Map(remembered.filter(([name]) => !named(name, names, String).length));
    for (const { name, format } of this.lost.get(file) ?? [])
      if (!named(name, [...missing.keys()], String).length) missing.set(name, { format, dimensions: 0 });
    return missing;
  }

  /** The fields that the notebook may mean: those that a file has, and those that it had. */
  names(file: string): string[] {
    return [...(this.files.get(file)?.names ?? []), ...this.missing(file).keys()];
  }

  /** As `names`, with the file's groups and its own descriptors. */
  readonly namesOf = (file: string): Pick<DataFile, 'names' | 'groups' | 'derived'> => ({
    names: this.names(file),
    groups: this.files.get(file)?.groups,
    derived: this.files.get(file)?.derived,
  });

  /** A field that has been read, by the notebook's spelling of its name. */
  field(file: string, name: string): ReadField | undefined {
    return this.columns.get(JSON.stringify([file, named(name, this.files.get(file)?.names ?? [], String)[0]]));
  }

  /** The place of a field's declaration in the file's `fields`, or -1. */
  declaration(file: string, field: string): number {
    const names = this.names(file);
    const { fields = [] } = this.document.files[file];
    return fields.findIndex(({ name }) => named(name, names, String)[0] === field);
  }

  /** Where a file's entry names a field: in its declaration, and in the descriptors that are made from it. */
  declarations(file: string, field: string): FieldUse[] {
    const [at, names] = [this.declaration(file, field), this.names(file)];
    const parents = descriptorParents(this.document.files[file]).filter(
      ({ name }) => named(name, names, String)[0] === field,
    );
    return [
      ...(at < 0 ? [] : [{ part: 'fields' as const, path: ['files', file, 'fields', at, 'name'] }]),
      ...parents.map(({ path, span }) => ({ part: 'descriptors' as const, path: ['files', file, ...path], span })),
    ];
  }

  /** A format that the notebook declares is its author's choice, and no drift. */
  declaresFormat(file: string, field: string): boolean {
    return this.document.files[file].fields?.[this.declaration(file, field)]?.format !== undefined;
  }

  async read(file: string, names: readonly string[]): Promise<void> {
    const opened = await this.catalog().open(file, this.document.files[file]);
    if (names.length) await unlessFaulty(opened.read(names));
  }
}
