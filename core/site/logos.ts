import { type Path } from '../diagnostics/diagnostic.ts';

export interface LogoUse {
  /** The file, as the layout spells it. */
  readonly logo: string;
  readonly path: Path;
}

/** The logo files that a layout names, whether it has been checked or is only typed. */
export function logosIn(layout: unknown, path: Path = []): LogoUse[] {
  if (typeof layout !== 'object' || layout === null) return [];
  return Object.entries(layout).flatMap(([key, value]: [string, unknown]) => {
    const own = [...path, Array.isArray(layout) ? Number(key) : key];
    if (key !== 'logo' || typeof value !== 'string') return logosIn(value, own);
    return /^\s*(data:|$)/i.test(value) ? [] : [{ logo: value, path: own }];
  });
}

/** What a file's first bytes say it is, if that can be a logo. */
export function logoType(bytes: Uint8Array): 'image/png' | 'image/jpeg' | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  return start === '\x89PNG' ? 'image/png' : start.startsWith('\xff\xd8\xff') ? 'image/jpeg' : undefined;
}
