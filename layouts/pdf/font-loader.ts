import { type Family } from '../looks/look.ts';
import { type Weight } from '../pages/page.ts';

/** A font that the operator supplies, described so that it is read only if a report needs it. */
export interface AddedFont {
  /** Its path in the operator's folder, and its position in that file if it is a collection. */
  readonly file: string;
  readonly index: number;
  readonly family: string;
  /** From 100 to 900, where 400 is regular. */
  readonly weight: number;
  /** The first and the last code point of each range that it has. */
  readonly ranges: readonly (readonly [number, number])[];
}

/** Where fonts are depends on who runs the layouts. */
export interface FontSources {
  /** A file of an npm package, by the package's name and the path inside it. */
  shipped(path: string): Promise<Uint8Array>;
  listAdded(): Promise<readonly AddedFont[]>;
  added(file: string): Promise<Uint8Array>;
}

/** Gives the TrueType file of a look's own font. */
export interface FontLoader extends FontSources {
  (weight: Weight, family?: Family): Promise<Uint8Array>;
}

const STEMS = { sans: 'source-sans/TTF/SourceSans3', mono: 'source-code-pro/TTF/SourceCodePro' };
const STYLES = { regular: 'Regular', bold: 'Semibold', italic: 'It', boldItalic: 'SemiboldIt' };

/** Reads each file once. One that could not be read is tried again. */
function remembering(read: (name: string) => Promise<Uint8Array>): (name: string) => Promise<Uint8Array> {
  const files = new Map<string, Promise<Uint8Array>>();
  return (name) => {
    const file = files.get(name) ?? read(name);
    files.set(name, file);
    file.catch(() => files.delete(name));
    return file;
  };
}

export function fontLoader(sources: FontSources): FontLoader {
  const shipped = remembering((path) => sources.shipped(path));
  const added = remembering((file) => sources.added(file));
  const own = (weight: Weight, family: Family = 'sans'): Promise<Uint8Array> =>
    shipped(`${STEMS[family]}-${STYLES[weight]}.ttf`);
  return Object.assign(own, { shipped, added, listAdded: () => sources.listAdded() });
}
