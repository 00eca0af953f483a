export interface ExitLimits {
  /** For one call, or for loading a module. */
  readonly exitSeconds: number;
  /** In MiB, for all the exits of a run. */
  readonly exitMemory: number;
}

export const DEFAULT_EXIT_LIMITS: ExitLimits = { exitSeconds: 10, exitMemory: 1024 };

/** The least and the most that each limit may be set to. */
export const EXIT_LIMIT_RANGES = { exitSeconds: [0.001, 86_400], exitMemory: [16, 1_000_000] } as const;

/** What the operator says about exits. Without a folder, none runs. */
export interface ExitSettings extends Partial<ExitLimits> {
  readonly exits?: string;
}
