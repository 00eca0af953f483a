export const TABULAR_HELP = { title: 'Table', text: '', examples: [] } as const;
