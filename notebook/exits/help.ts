export const EXITS_HELP = { title: 'Exits', text: '', examples: [] } as const;
