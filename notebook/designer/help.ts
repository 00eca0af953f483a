export const LAYOUT_HELP = { title: 'Layout', text: '', examples: [] } as const;
