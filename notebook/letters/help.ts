export const LETTER_HELP = { title: 'Letter', text: '', examples: [] } as const;
