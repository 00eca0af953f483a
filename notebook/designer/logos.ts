import { attempt, pickFiles } from '../controls/local-files.ts';
import { addLogo, logoBlob } from '../session/logos.ts';
import { type Session } from '../session/session.ts';
import { type Bands, changed } from './operations.ts';
import { type Workbench } from './workbench.ts';

/** By the id of its data. The page's policy lets an image come from a data: URL, but not from a blob. */
const addresses = new Map<string, Promise<string | undefined>>();

function addressOf(blob: Blob): Promise<string | undefined> {
  const reader = new FileReader();
  return new Promise((resolve) => {
    reader.addEventListener('loadend', () => resolve((reader.result as string | null) ?? undefined));
    reader.readAsDataURL(blob);
  });
}

export function logoAddress(session: Session, path: string): Promise<string | undefined> {
  if (path.startsWith('data:')) return Promise.resolve(path);
  if (!Object.hasOwn(session.content.data, path)) return Promise.resolve(undefined);
  const id = session.content.data[path];
  const address = addresses.get(id) ?? logoBlob(session, path).then((blob) => blob && addressOf(blob));
  addresses.set(id, address);
  return address;
}

/** Asks for a picture, and writes `bands` with it in their selected boxes. */
export async function pickLogo(bench: Workbench, bands: Bands): Promise<void> {
  const problem = bench.refusal(bands);
  if (problem) return bench.say(problem, true);
  const file = (await pickFiles(false, 'image/png,image/jpeg')).at(0);
  const withLogo = (logo: string): Bands => changed(bands, (box) => ({ ...box, item: { ...box.item, logo } }));
  if (file)
    await attempt('use that logo', () => addLogo(bench.session, file, (path) => bench.editsFor(withLogo(path)) ?? []));
}
