export type Chart = Readonly<Record<string, never>>;
