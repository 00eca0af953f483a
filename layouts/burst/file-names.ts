const encoder = new TextEncoder();
/** Leaves room for a number and an extension within the 255 bytes of most file systems, and for a folder on Windows. */
const MAX_BYTES = 150;
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** A text as a name that Windows, macOS and Linux all take, and that is no path, hidden file or flag. It may be empty. */
function safeStem(text: string): string {
  const plain = text
    .normalize('NFC')
    .replace(/\s+/g, ' ')
    .replace(/[\\/:*?"<>|\p{Cc}\p{Cs}\p{Bidi_Control}\p{Noncharacter_Code_Point}]+/gu, '_')
    .replace(/^[-.~ ]+/, '');
  const { read } = encoder.encodeInto(plain, new Uint8Array(MAX_BYTES));
  const stem = plain.slice(0, read).replace(/[. ]+$/, '');
  return DEVICE.test(stem) ? `_${stem}` : stem;
}

/** Hands out file names that differ even where case and accents' spelling do not count. */
export class FileNames {
  /** For each name that is taken, the last number that was tried after it. */
  private readonly taken = new Map<string, number>();
  private readonly ending: string;

  constructor(extension: string) {
    this.ending = `.${extension}`;
  }

  /** The first of `wishes` that leaves anything, with the extension. */
  next(...wishes: string[]): string {
    const { ending, taken } = this;
    const bare = (wish: string): string => (wish.toLowerCase().endsWith(ending) ? wish.slice(0, -ending.length) : wish);
    const stem = wishes.map((wish) => safeStem(bare(wish.trim()))).find(Boolean) ?? 'report';
    const keyOf = (name: string): string => name.normalize('NFKC').toLowerCase().toUpperCase();
    let [name, number] = [stem, taken.get(keyOf(stem)) ?? 1];
    while (taken.has(keyOf(name))) name = `${stem}-${++number}`;
    taken.set(keyOf(name), 1).set(keyOf(stem), number);
    return name + ending;
  }
}
