/** What an address such as `#/run/sales/weekly?year=1998` names. */
export interface Place {
  /** The decoded segments after the screen's or the tab's own name. */
  readonly parts: readonly string[];
  readonly query: URLSearchParams;
}

/** Draws a screen or a tab. What it draws is made anew when the address changes, but not by `keepInAddress`. */
export type Screen = (place: Place) => unknown;

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

export function placeOf(hash: string): Place {
  const [, segments = '', search] = /^#\/([^?]*)\??(.*)$/s.exec(hash) ?? [];
  return { parts: segments.split('/').filter(Boolean).map(decoded), query: new URLSearchParams(search) };
}

export function addressOf(...parts: string[]): string {
  return `#/${parts.map(encodeURIComponent).join('/')}`;
}

/** The whole link, to give to someone else. */
export function linkTo(address: string): string {
  return new URL(address, location.href).href;
}

/** Writes filters or inputs into the address, so that a reload or a link brings them back. */
export function keepInAddress(query: Readonly<Record<string, string | undefined>> | URLSearchParams): void {
  const given = (): string[][] =>
    Object.entries(query).flatMap(([key, value]) => (value ? [[key, value as string]] : []));
  const search = (query instanceof URLSearchParams ? query : new URLSearchParams(given())).toString();
  history.replaceState(null, '', location.hash.replace(/\?.*/s, '') + (search && `?${search}`));
}
