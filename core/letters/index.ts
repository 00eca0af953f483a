export { type Mark, marksIn } from './placeholders.ts';
export type { LetterResult, LetterValues } from './result.ts';
export { LETTER_PARTS, type LetterPart } from './schema.ts';
export type { Block, Inline, Paragraph, TextLine, TypedTable } from './template.ts';
