import { type DestinationKind } from '../../jobs/shapes.ts';

/** The server gives back only that it has one, or the variable that holds it. `null` removes it. */
export type Secret = string | null | { readonly set: true } | { readonly env: string };

/** A destination as an administrator defines it. Each kind has some of the optional keys. */
export interface Definition {
  name: string;
  kind: DestinationKind;
  builtIn?: boolean;
  description?: string | null;
  users: readonly string[];
  groups: readonly string[];
  days?: number;
  toOthers?: boolean;
  path?: string;
  existing?: string;
  host?: string;
  port?: number;
  security?: string;
  user?: string;
  password?: Secret;
  from?: string;
  fromName?: string;
  replyTo?: string;
  domains?: readonly string[];
  maxMegabytes?: number;
  certificate?: string;
  seconds?: number;
  url?: string;
  maxCopies?: number;
  sides?: string;
  secret?: Secret;
}
