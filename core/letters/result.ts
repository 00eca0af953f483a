export type LetterResult = Readonly<Record<string, never>>;
