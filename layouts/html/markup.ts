const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const SPECIAL = /[&<>"\p{Cc}\u202a-\u202e\u2066-\u2069]/u;
const EVERY_SPECIAL = new RegExp(SPECIAL, 'gu');

/** A text for an element or a quoted attribute. A control character, which only a title or a label can have, is a blank. */
export function escaped(text: string): string {
  return SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, (special) => ENTITIES[special] ?? ' ') : text;
}

export function rounded(value: number, places = 2): number {
  return Math.round(value * 10 ** places) / 10 ** places;
}
