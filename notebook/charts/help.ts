export const CHART_HELP = { title: 'Chart', text: '', examples: [] } as const;
