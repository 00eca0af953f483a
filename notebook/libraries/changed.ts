/** Makes the libraries' screen, if it is open, show what they hold now. */
export function libraryChanged(): void {
  dispatchEvent(new Event('library-changed'));
}
