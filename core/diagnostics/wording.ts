import { distance } from 'fastest-levenshtein';

function bare(name: string): string {
  return name.toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');
}

function sortedLetters(name: string): string {
  return [...name].sort().join('');
}

/** The candidate that `typed` most likely misspells, if any is close. */
export function nearest(typed: string, candidates: Iterable<string>): string | undefined {
  const wanted = bare(typed).slice(0, 200);
  let best: string | undefined;
  let bestCost = Math.max(1, Math.floor(wanted.length / 3)) + 0.75;
  for (const candidate of candidates) {
    const other = bare(candidate).slice(0, 200);
    let cost = distance(wanted, other);
    if (cost >= Math.max(wanted.length, other.length)) continue;
    if (cost === 2 && sortedLetters(wanted) === sortedLetters(other)) cost = 1;
    if (Math.min(wanted.length, other.length) >= 3 && (other.includes(wanted) || wanted.includes(other))) {
      cost = Math.min(cost, 1.5 + cost / 1000);
    }
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

/** Ends a message about an unknown name with the likely one, or else with the choices. */
export function advice(likely: string | undefined, choices: readonly string[]): string {
  if (likely !== undefined) return ` Did you mean ${likely}?`;
  if (!choices.length) return '';
  return choices.length > 12
    ? ` Choose from ${choices.slice(0, 12).join(', ')}, …`
    : ` Choose ${listed(choices, 'or')}.`;
}

export function listed(items: readonly string[], conjunction: 'and' | 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Users' text inside a message: quoted, short and on one line. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text);
}
