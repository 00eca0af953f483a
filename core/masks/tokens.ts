/** One character of a mask. A quoted one never has a meaning. */
export interface MaskCharacter {
  readonly text: string;
  readonly quoted: boolean;
}

/** What is wrong with a mask, as the end of a sentence. */
export class MaskProblem extends Error {
  readonly fix?: string;

  constructor(message: string, fix?: string) {
    super(message);
    this.fix = fix;
  }
}

const MAX_LENGTH = 1000;

/** Resolves quotes, `^` for a blank, and counts such as `9(4)` after the `repeatable` characters. */
export function maskCharacters(mask: string, repeatable: string): MaskCharacter[] {
  const characters: MaskCharacter[] = [];
  for (const [token, literal, single, count] of mask.matchAll(/'((?:[^']|'')*)'|(.)(?:\((\d+)\))?/gsu)) {
    if (single === "'") throw new MaskProblem('has an apostrophe that is never closed', `${mask}'`);
    if (single === undefined) {
      for (const text of literal.replaceAll("''", "'")) characters.push({ text, quoted: true });
    } else if (count !== undefined && repeatable.includes(single)) {
      if (Number(count) < 1) throw new MaskProblem(`repeats ${single} zero times`);
      for (let i = Math.min(Number(count), MAX_LENGTH + 1); i > 0; i--)
        characters.push({ text: single, quoted: false });
    } else {
      for (const text of token)
        characters.push('^¬'.includes(text) ? { text: ' ', quoted: true } : { text, quoted: false });
    }
    if (characters.length > MAX_LENGTH) throw new MaskProblem(`is longer than ${MAX_LENGTH} characters`);
  }
  return characters;
}

export function isOneOf(character: MaskCharacter | undefined, meanings: string): boolean {
  return character !== undefined && !character.quoted && meanings.includes(character.text);
}

export function textOf(characters: readonly MaskCharacter[]): string {
  return characters.map((character) => character.text).join('');
}
