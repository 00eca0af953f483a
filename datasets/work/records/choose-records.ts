// Which of a file's records are read, and what is worth saying about the others.
import {
  advice,
  counted,
  type Diagnostic,
  fault,
  listed,
  named,
  nearest,
  quoted,
  readValue,
  valueAt,
  warning,
} from '../../../core/index.ts';
import { readColumn } from '../decode/column.ts';
import { isVariable, type Leaf, sizeOf } from '../layout.ts';
import { Positions, type Reading, recordName, type RecordSpans } from '../reading.ts';
import { placer, Walk } from './places.ts';
import { fieldAt, type Structured } from './structure.ts';

function kept({ starts, ends, places }: RecordSpans, keeps: (index: number) => boolean): RecordSpans {
  const found = new Positions();
  for (let i = 0; i < starts.length; i++) if (keeps(i)) found.push(i);
  const rows = found.finish();
  if (rows.length === starts.length) return { starts, ends, places };
  return {
    starts: rows.map((i) => starts[i]),
    ends: rows.map((i) => ends[i]),
    places: rows.map((i) => places?.[i] ?? i),
  };
}

function ofType(reading: Reading, leaves: readonly Leaf[], field: string, values: readonly string[]): RecordSpans {
  const leaf = named(field, leaves, ({ item }) => item.name).at(0);
  const path = ['recordType', 'field'];
  if (!leaf) {
    const names = leaves.map(({ item }) => item.name);
    const fix = nearest(field, names);
    throw fault('unknown-field', `The layout has no field ${field}.${advice(fix, names)}`, { path, fix });
  }
  if (leaf.offset === undefined || leaf.tables.length)
    throw fault('bad-value', `${field} repeats or has no fixed position, so it cannot tell the record type.`, { path });
  const { vector, field: found } = readColumn(reading, leaf, placer(reading, [leaf])(leaf));
  const wanted = new Set(
    values.map((text, i) => {
      const read = readValue(text, found.format);
      if ('value' in read) return read.value;
      throw fault('bad-value', `${quoted(text)} ${read.problem}, so ${field} never has it.`, {
        path: ['recordType', 'values', i],
      });
    }),
  );
  return kept(reading.records, (i) => wanted.has(valueAt(vector, i, found.format)));
}

/** Says where records hold more than the layout describes, or end before its fields do. */
function lengthWarnings(reading: Structured, leaves: readonly Leaf[]): Diagnostic[] {
  const { bytes, records, layout, charset, spec, structure, file } = reading;
  if (structure !== 'lines' && structure !== 'rdw') return [];
  const { starts, ends } = records;
  const walk = isVariable(layout.root) ? new Walk(reading) : undefined;
  const size = sizeOf(layout.root);
  const reach = leaves.reduce((most, { item, offset = 0 }) => Math.max(most, offset + item.bytes), 0);
  const [long, short] = [new Positions(), new Positions()];
  for (let i = 0; i < starts.length; i++) {
    const end = walk?.through(i, starts[i], ends[i]) ?? starts[i] + size;
    let at = Math.max(end, starts[i] + (spec.recordLength ?? 0));
    while (at < ends[i] && (bytes[at] === charset.blank || bytes[at] === 0)) at++;
    if (at < ends[i]) long.push(i);
    // Lines lose their trailing blanks as a matter of course.
    else if (structure === 'rdw' && ends[i] < (walk ? end : starts[i] + reach)) short.push(i);
  }
  const report = (found: Positions, code: string, than: string, remedy: string): Diagnostic[] => {
    const [first] = found.finish();
    if (!found.length) return [];
    const length = ends[first] - starts[first];
    const message = `Found ${counted(found.length, 'record')} ${than} than the layout. The first is ${recordName(records, first)}, whose ${counted(length, 'byte')} end ${fieldAt(reading, length)}. ${remedy}, or set recordType if the file mixes layouts.`;
    return [warning(code, message, { file })];
  };
  return [
    ...report(long, 'long-record', 'longer', 'Describe the rest, set recordLength to leave it unread'),
    ...report(short, 'short-record', 'shorter', 'The missing fields are empty. Check the layout'),
  ];
}

export function chooseRecords(
  reading: Structured,
  leaves: readonly Leaf[],
): { records: RecordSpans; warnings: Diagnostic[] } {
  const { spec, file, structure } = reading;
  const warnings: Diagnostic[] = [];
  const skipped = kept(reading.records, (i) => i >= (spec.skip ?? 0));
  let records = structure === 'lines' ? kept(skipped, (i) => skipped.ends[i] > skipped.starts[i]) : skipped;
  if (records.starts.length < skipped.starts.length)
    warnings.push(
      warning('empty-line', `Skipped ${counted(skipped.starts.length - records.starts.length, 'empty line')}.`, {
        file,
      }),
    );
  if (spec.recordType) {
    const { field, values } = spec.recordType;
    const before = records.starts.length;
    records = ofType({ ...reading, records }, leaves, field, values);
    const others = before - records.starts.length;
    const message = `Passed over ${counted(others, 'record')} whose ${field} is not ${listed(values.map(quoted), 'or') || 'listed'}.`;
    if (others) warnings.push(warning('records-passed-over', message, { file }));
  }
  const moved = leaves.find(({ offset }) => offset === undefined);
  if (moved && structure === 'fixed' && !spec.records) {
    const message = `${moved.item.name} is read right after the last occurrence of the table before it. Set records to fixed to confirm that, or give the table occurs in fields if it always takes its full room.`;
    warnings.push(warning('layout-guessed', message, { file }));
  }
  return { records, warnings: [...warnings, ...lengthWarnings({ ...reading, records }, leaves)] };
}
