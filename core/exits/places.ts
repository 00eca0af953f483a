/** The ten places, in the order in which a run passes them. A place's number is its position, from 1. */
export const EXIT_PLACES = [
  'start',
  'before-read',
  'before-link',
  'before-calculation',
  'before-sort',
  'after-sort',
  'before-write',
  'before-output',
  'after-output',
  'end',
] as const;

export type ExitPlace = (typeof EXIT_PLACES)[number];

/** The place with a number or a name. */
export function exitPlace(typed: string): ExitPlace | undefined {
  return EXIT_PLACES.find((name, i) => name === typed.toLowerCase() || String(i + 1) === typed);
}

/** An exit at any other place is called for each record. */
export function isCalledOnce(place: ExitPlace): boolean {
  return place === 'start' || place === 'before-read' || place === 'end';
}

/** From here on, what is printed is settled. */
export function isAfterOutput(place: ExitPlace): boolean {
  return place === 'after-output' || place === 'end';
}
