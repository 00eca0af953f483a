/** Whether the page came from Fanfold's own server, and not from a static host. */
export function hasServer(): boolean {
  return Boolean(document.querySelector('meta[name="fanfold-server"]'));
}
