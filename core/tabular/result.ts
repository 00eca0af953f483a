export type TabularResult = Readonly<Record<string, never>>;
