export type ExitHost = Readonly<Record<string, never>>;
