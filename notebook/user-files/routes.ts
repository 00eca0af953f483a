/** Under /api/v1. `~` is the user's own. */
export function routeOf(name: string): string {
  const at = name.lastIndexOf('/');
  return `user-files/${encodeURIComponent(at < 0 ? '~' : name.slice(0, at))}/${encodeURIComponent(name.slice(at + 1))}`;
}
