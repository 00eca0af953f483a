const FIGURE = /^(?:[^\n]*?(-?\d[\d,]*) +\d{4}-\d\d-\d\d )?[^\n]*[ \t](\d[\d,]*\.\d\d) *$/gm;

/**
 * The figures of a printed report in order. A record gives the number before its date and its last amount, and a
 * total its amount alone.
 */
export function printedFigures(text) {
  const plain = (number) => number.replaceAll(',', '');
  return Array.from(text.matchAll(FIGURE), ([, id, amount]) => (id ? `${plain(id)} ${plain(amount)}` : plain(amount)));
}
