import { type DataFile, type Field } from '../columns/catalog.ts';
import { type Narrowing } from '../columns/database.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { type FileSpec } from '../document/file-schema.ts';
import { named } from '../language/names.ts';
import { type ChangeableFile, type ChangeKind } from './changeable.ts';

const NO_RECORDS: Narrowing = { filter: { op: 'and', parts: [] }, limit: 0 };

/**
 * Opens the primary file of a maintenance transaction. `data` reads the same moment that `changeable` changes. A
 * transaction's result has no `spec`.
 */
export async function openForChange(
  name: string,
  file: DataFile,
  spec: FileSpec | undefined,
  kind: ChangeKind,
): Promise<{ data: DataFile; changeable: ChangeableFile }> {
  const place = { path: ['file'] };
  if (!spec || !file.forChange) {
    const what = spec ? 'cannot be changed' : "is a transaction's result, which cannot be changed";
    const message = `${name} ${what}. Maintenance works on a user file, or on a shared file that is a database table with a primary key. A transaction with a destination copies records into a user file.`;
    throw fault('not-changeable', message, place);
  }
  const changeable = await file.forChange();
  if (!changeable.may.includes(kind))
    throw fault('no-right', `You may not ${kind} records ${kind === 'add' ? 'to' : 'of'} ${changeable.name}.`, place);

  const asStored = (field: Field): Field => {
    const stored = changeable.layout.find((each) => each.name === field.name);
    const own = named(field.name, spec.fields ?? [], (each) => each.name).at(0);
    const { heading = field.heading, mask = field.mask, description = field.description } = own ?? {};
    return { ...field, heading, mask, description, ...(stored && { format: stored.format, origin: 'declared' }) };
  };
  const read: DataFile['read'] = async (names, onProgress, narrowing) => {
    const records = await changeable.read(names, onProgress, kind === 'add' ? NO_RECORDS : narrowing);
    return { ...records, fields: records.fields.map(asStored) };
  };
  return { data: { ...file, names: changeable.names, read }, changeable };
}
