// Records as rows of text, on their way into a user file and out of it. It also runs in a browser.
import { columnAt, gather, readValue, sequence, valueAt, valueText, vectorOf } from '../../../core/index.ts';
import { storedFields } from '../../../datasets/index.ts';

/** From entries such as `ID N3 unique`. */
export function layoutOf(...entries) {
  const fields = entries.map((entry) => entry.split(' '));
  return storedFields(
    fields.map(([name, format, ...flags]) => ({
      name,
      format,
      ...Object.fromEntries(flags.map((flag) => [flag, true])),
    })),
  );
}

/** Only the kind and the decimals of the format count, so that values which do not fit it can be made. */
export function vectorFrom(texts, format) {
  const roomy = format.type === 'A' ? { type: 'A' } : 'digits' in format ? { ...format, digits: 50 } : format;
  const read = (text) => {
    const reading = readValue(text, roomy);
    if (reading.problem) throw new Error(`${text} ${reading.problem}`);
    return reading.value;
  };
  return vectorOf(texts.map(read), format);
}

export function deliveryFrom(layout, rows, more = {}) {
  const vectors = layout.map(({ format }, i) =>
    vectorFrom(
      rows.map((row) => row[i]),
      format,
    ),
  );
  return { layout, length: rows.length, vectors, ...more };
}

export async function rowsOf(file, names = file.names) {
  const { table, fields } = await file.read(names);
  const vectors = fields.map((_, i) => gather(columnAt(table, i)));
  return Array.from(sequence(table.numRows), (row) =>
    fields.map(({ format }, i) => valueText(valueAt(vectors[i], row, format), format)),
  );
}

/** `texts` has a list of values for each field that is set. */
export async function changeOf(file, kind, rows, texts = {}) {
  const formatOf = (name) => file.layout.find((field) => field.name === name).format;
  const values = new Map(Object.entries(texts).map(([name, own]) => [name, vectorFrom(own, formatOf(name))]));
  if (kind === 'add') return { kind, length: Object.values(texts)[0].length, values };
  return { kind, length: rows.length, marks: await file.marks(Int32Array.from(rows)), values };
}
