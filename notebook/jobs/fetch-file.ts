import { attempt } from '../controls/local-files.ts';
import { download, request } from '../team/api.ts';

const MOST_HELD_BYTES = 50_000_000;

/** A large file is left to the browser, which writes it to disk as it comes and can resume it. */
export function fetchFile(address: string, { fileName, size = 0 }: { fileName: string; size?: number }): Promise<void> {
  return attempt(`download ${fileName}`, () =>
    size > MOST_HELD_BYTES
      ? Object.assign(document.createElement('a'), { href: `api/v1/${address}`, download: fileName }).click()
      : download(request('GET', address), fileName),
  );
}
