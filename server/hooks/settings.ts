export const DEFAULT_HOOK_SECONDS = 10;

export interface HookSettings {
  /** The folder of the operator's modules. */
  readonly hooks?: string;
  /** For one call, with the loading of its module. */
  readonly hookSeconds?: number;
}
