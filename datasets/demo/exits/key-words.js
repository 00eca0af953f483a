export const description = 'For a hyperdescriptor: lists the words of a text that have four letters or more.';
export const parameters = ['The text', 'The descriptor'];

/** @type {import('fanfold').Exit<[string | null, string[]]>} */
export default function keyWords(values) {
  const text = String(values[0] ?? '').toUpperCase();
  values[1] = [...new Set(text.match(/\p{L}{4,}/gu))];
}
