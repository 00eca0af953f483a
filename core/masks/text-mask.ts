import { isOneOf, type MaskCharacter, maskCharacters, MaskProblem } from './tokens.ts';

export interface TextPicture {
  /** Stands in for the value's leading blanks. */
  readonly fill: string;
  readonly characters: readonly MaskCharacter[];
  readonly positions: number;
}

export function textPicture(mask: string): TextPicture {
  const characters = maskCharacters(mask, 'X');
  const fill = isOneOf(characters[0], 'X') ? ' ' : (characters.shift()?.text ?? ' ');
  const positions = characters.filter((character) => isOneOf(character, 'X')).length;
  if (!positions) throw new MaskProblem('needs an X to show text');
  return { fill, characters, positions };
}

/** Puts a piece in each position. The mask ends at the first position that has none. */
export function fillPositions(
  characters: readonly MaskCharacter[],
  position: string,
  pieces: readonly string[],
): string {
  let [text, at] = ['', 0];
  for (const character of characters) {
    if (!isOneOf(character, position)) text += character.text;
    else if (at < pieces.length) text += pieces[at++];
    else break;
  }
  return text;
}

export function printText(picture: TextPicture, value: string, fieldLength: number | undefined): string {
  const pieces = [...value.replace(/^ +/, (blanks) => picture.fill.repeat(blanks.length))];
  while (pieces.length < Math.min(fieldLength ?? 0, picture.positions)) pieces.push(' ');
  return fillPositions(picture.characters, 'X', pieces);
}
