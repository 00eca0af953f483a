// What a hook is given. The hook's process loads nothing of this file, since it has only types.

export interface LoginEvent {
  readonly user: string;
  readonly administrator: boolean;
  readonly groups: readonly string[];
  readonly method: 'password' | 'oidc' | 'link';
  readonly address?: string;
}

export interface LogoutEvent {
  readonly user: string;
  readonly address?: string;
}

export interface SubmitEvent {
  readonly user: string;
  readonly via: string;
  readonly mode: 'online' | 'batch';
  readonly address?: string;
  /** A posted notebook has neither a library nor a name. */
  readonly library?: string;
  readonly notebook?: string;
  readonly version?: number;
  readonly transaction?: string;
  readonly format: string;
  readonly inputs: Readonly<Record<string, string>>;
}

export interface ErrorEvent {
  readonly code: string;
  readonly message: string;
  readonly source: string;
  readonly user?: string;
  readonly library?: string;
  readonly notebook?: string;
  readonly status?: number;
  readonly requestId?: string;
}

export interface HookEvents {
  login: LoginEvent;
  logout: LogoutEvent;
  submit: SubmitEvent;
  error: ErrorEvent;
}

export type HookName = keyof HookEvents;

/** Without an event, the module is only loaded. */
export interface HookOrder {
  readonly file: string;
  readonly event?: object;
}

/** `problem` follows the hook's name in a sentence. */
export type HookAnswer = { readonly problem: string } | { readonly returned?: unknown };
