/** The figures of a printed report in order: `ID NET` for a record, and the amount alone for a total. */
export function printedFigures(text) {
  return text.split('\n').flatMap((line) => {
    const amount = /\s(\d[\d,]*\.\d\d)\s*$/.exec(line)?.[1];
    const id = /(\d[\d,]*)\s+\d{4}-\d\d-\d\d\s/.exec(line)?.[1];
    return amount ? (id ? `${id} ${amount}` : amount).replaceAll(',', '') : [];
  });
}
