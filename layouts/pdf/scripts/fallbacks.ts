// Which fonts stand behind a look's own, and in which order. Each is read only if a character may be in it.
import { type Face } from 'harfbuzzjs';
import { type Family } from '../../looks/look.ts';
import { type Weight } from '../../pages/page.ts';
import { type AddedFont, type FontLoader } from '../font-loader.ts';
import { faceOf, SourceFont, variesInWeight } from './source-font.ts';

export interface Needs {
  /** The look's own files: regular, bold and, if the report has italics, those two in italics. */
  readonly own: readonly Uint8Array[];
  readonly family: Family;
  /** The report's characters that they lack. */
  readonly lacking: readonly string[];
  readonly language: string;
}

/** A font in each weight, and the characters that it is for. */
export interface Fallback {
  readonly weights: Readonly<Record<Weight, SourceFont>>;
  readonly isFor: (character: string) => boolean;
}

export interface Fallbacks {
  /** To be tried in turn for each character, the look's own first. */
  readonly chain: readonly Fallback[];
  /** The characters that none of them has. */
  readonly missing: readonly string[];
  /** False if some font could not be read, as when the page is offline. */
  readonly isComplete: boolean;
}

interface Candidate extends Pick<Fallback, 'isFor'> {
  readonly regular: () => Promise<Face>;
  readonly bold?: () => Promise<Face>;
}

type Shipped = readonly [characters: RegExp, regular: string, bold?: string];

function noto(subset: string, characters: RegExp, family = `noto-sans-${subset}`): Shipped {
  const stem = `@fontsource/${family}/files/${family}-${subset}`;
  return [characters, `${stem}-400-normal.woff`, `${stem}-600-normal.woff`];
}

const EMOJI = '@fontsource/noto-emoji/files/noto-emoji-emoji-400-normal.woff';
const SCRIPTS: readonly Shipped[] = [
  noto('latin-ext', /[\p{sc=Latin}\u20a0-\u20cf]/u, 'noto-sans'),
  noto('arabic', /\p{scx=Arabic}/u),
  noto('hebrew', /\p{scx=Hebrew}/u),
  noto('thai', /\p{scx=Thai}/u),
  noto('devanagari', /\p{scx=Devanagari}/u),
  noto('bengali', /\p{scx=Bengali}/u),
  noto('tamil', /\p{scx=Tamil}/u),
  [/\p{Emoji_Presentation}|\u20e3/u, EMOJI],
];
const EAST_ASIAN = /[\p{sc=Han}\u2e80-\u33ff\ufe10-\ufe1f\ufe30-\ufe6f\uff00-\uffef]/u;
const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/u;
const CHINESE: Shipped = [EAST_ASIAN, '@embedpdf/fonts-sc/fonts/NotoSansHans-Regular.otf'];
const JAPANESE: Shipped = [EAST_ASIAN, '@embedpdf/fonts-jp/fonts/NotoSansJP-Regular.otf'];
const KOREAN: Shipped = [/\p{sc=Hangul}/u, '@embedpdf/fonts-kr/fonts/NotoSansKR-Regular.otf'];
const GENERAL: readonly Shipped[] = [
  [/./su, 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf', 'dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf'],
  [/[\p{S}\p{N}\p{P}]/u, '@fontsource/noto-sans-symbols-2/files/noto-sans-symbols-2-symbols-400-normal.woff'],
  [/\p{Extended_Pictographic}/u, EMOJI],
  [/[\u2100-\u27ff\u{1f100}-\u{1f2ff}]/u, JAPANESE[1]],
];

/** The three languages draw some characters differently. Kana show that a report is Japanese, if it does not say. */
function eastAsian({ language, lacking }: Needs): Shipped[] {
  if (/^ko\b/i.test(language)) return [KOREAN, [EAST_ASIAN, KOREAN[1]], CHINESE, JAPANESE];
  const isJapanese = /^ja\b/i.test(language) || (!/^zh\b/i.test(language) && lacking.some((each) => KANA.test(each)));
  return isJapanese ? [KOREAN, JAPANESE, CHINESE] : [KOREAN, CHINESE, JAPANESE];
}

function shipped([characters, regular, bold]: Shipped, loadFont: FontLoader): Candidate {
  const open = (path: string) => async (): Promise<Face> => faceOf(await loadFont.shipped(path));
  return { isFor: (each) => characters.test(each), regular: open(regular), bold: bold ? open(bold) : undefined };
}

function added(members: readonly AddedFont[], loadFont: FontLoader): Candidate {
  const nearest = (weight: number): AddedFont =>
    members.reduce((best, each) => (Math.abs(each.weight - weight) < Math.abs(best.weight - weight) ? each : best));
  const open =
    ({ file, index }: AddedFont) =>
    async (): Promise<Face> =>
      faceOf(await loadFont.added(file), index);
  const [regular, bold] = [nearest(400), nearest(640)];
  const isFor = (character: string): boolean => {
    const code = character.codePointAt(0) ?? 0;
    return regular.ranges.some(([first, last]) => code >= first && code <= last);
  };
  return { isFor, regular: open(regular), bold: bold.weight >= 600 && bold !== regular ? open(bold) : undefined };
}

async function candidates(needs: Needs, loadFont: FontLoader): Promise<Candidate[]> {
  const families = new Map<string, AddedFont[]>();
  for (const font of await loadFont.listAdded())
    families.set(font.family, [...(families.get(font.family) ?? []), font]);
  const sans = (weight: Weight) => async (): Promise<Face> => faceOf(await loadFont(weight, 'sans'));
  const isEuropean = (character: string): boolean => character < '\u0530' || /[\u1d00-\u2bff]/.test(character);
  return [
    ...(needs.family === 'sans' ? [] : [{ isFor: isEuropean, regular: sans('regular'), bold: sans('bold') }]),
    ...[...families.values()].map((members) => added(members, loadFont)),
    ...[...SCRIPTS, ...eastAsian(needs), ...GENERAL].map((each) => shipped(each, loadFont)),
  ];
}

function weightsOf(regular: Face, bold?: Face, isOwn = false): Fallback['weights'] {
  const thickens = !bold && !variesInWeight(regular);
  return {
    regular: new SourceFont(regular, false, {}, isOwn),
    bold: new SourceFont(bold ?? regular, true, { thickens }, isOwn),
    italic: new SourceFont(regular, false, { slants: true }, isOwn),
    boldItalic: new SourceFont(bold ?? regular, true, { thickens, slants: true }, isOwn),
  };
}

export async function loadFallbacks(needs: Needs, loadFont: FontLoader): Promise<Fallbacks> {
  const [regular, bold, ...italics] = needs.own.map((file) => faceOf(file));
  const upright = weightsOf(regular, bold, true);
  const chain: Fallback[] = [{ weights: upright, isFor: () => true }];
  if (italics.length) {
    const [italic, boldItalic] = italics.map((face, i) => new SourceFont(face, i > 0, {}, true));
    chain.unshift({ weights: { ...upright, italic, boldItalic }, isFor: () => true });
  }
  let [missing, isComplete] = [needs.lacking, true];
  for (const candidate of missing.length ? await candidates(needs, loadFont) : []) {
    const { isFor } = candidate;
    if (!missing.some(isFor)) continue;
    const face = await candidate.regular().catch(() => undefined);
    if (!face) {
      isComplete = false;
      continue;
    }
    const probe = new SourceFont(face, false, {});
    const rest = missing.filter((character) => !isFor(character) || !probe.has(character));
    if (rest.length === missing.length) continue;
    const weights = weightsOf(face, await candidate.bold?.().catch(() => undefined));
    chain.push({ weights, isFor });
    // Where a bold lacks what its regular has, the regular stands in.
    if (candidate.bold) chain.push({ weights: weightsOf(face), isFor });
    missing = rest;
  }
  return { chain, missing, isComplete };
}
