import { readdir, readFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import type { Font } from 'fontkit';
import { fault } from '../../core/index.ts';
import { type AddedFont } from '../../layouts/index.ts';

const FONT_FILE = /\.(ttf|otf|ttc|otc|woff)$/i;
const OUTLINES = ['glyf', 'CFF ', 'CFF2'];

/** The font files in a folder and under it, in one order on every system. Throws if the folder has none. */
export async function fontFiles(folder: string): Promise<string[]> {
  const names = await readdir(folder, { recursive: true }).catch(() => {
    throw fault('bad-font', `The folder of fonts ${folder} cannot be read.`);
  });
  const files = names
    .map((name) => name.replaceAll(sep, '/'))
    .filter((name) => FONT_FILE.test(name) && !/(^|\/)\./.test(name));
  if (!files.length) throw fault('bad-font', `The folder ${folder} has no .ttf, .otf, .ttc or .woff file.`);
  return files.sort();
}

/** Italics are made by slanting. A font of bitmaps, or one whose licence forbids embedding, cannot go in a PDF. */
function isUsable(font: Font): boolean {
  const { tables } = (font as unknown as { directory: { tables: Record<string, unknown> } }).directory;
  const licence = (font['OS/2'] as Font['OS/2'] | undefined)?.fsType;
  const isRestricted = licence?.bitmapOnly || (licence?.noEmbedding && !licence.viewOnly && !licence.editable);
  return !font.italicAngle && !isRestricted && OUTLINES.some((table) => table in tables);
}

function rangesOf(font: Font): AddedFont['ranges'] {
  const ranges: [number, number][] = [];
  for (const code of font.characterSet.sort((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last && last[1] + 1 >= code) last[1] = code;
    else ranges.push([code, code]);
  }
  return ranges;
}

export async function describeFonts(folder: string): Promise<AddedFont[]> {
  const { create } = await import('fontkit');
  const described: AddedFont[] = [];
  for (const file of await fontFiles(folder)) {
    try {
      const opened = create(await readFile(join(folder, file)));
      for (const [index, font] of ('fonts' in opened ? opened.fonts : [opened]).entries()) {
        if (!isUsable(font)) continue;
        const family = font.getName('preferredFamily', 'en') ?? (font.familyName || file);
        const weight = (font['OS/2'] as Font['OS/2'] | undefined)?.usWeightClass ?? 400;
        described.push({ file, index, family, weight, ranges: rangesOf(font) });
      }
    } catch {
      throw fault('bad-font', `${file} in the folder of fonts cannot be read as a font. Replace or remove it.`);
    }
  }
  return described;
}
