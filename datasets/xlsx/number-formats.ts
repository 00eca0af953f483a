// A cell holds a bare number. Only its format says whether that is a date, a time or a code.
import { type Workbook } from './workbook.ts';
import { readXml, unescaped } from './xml.ts';

export type Look =
  | { readonly is: 'number'; readonly decimals: number }
  | { readonly is: 'date' | 'date and time' | 'time' | 'duration' }
  /** `pattern` is zeros and separators, such as `00000` or `000-00-0000`. */
  | { readonly is: 'code'; readonly pattern: string };

export const GENERAL: Look = { is: 'number', decimals: 0 };

/** The formats that a workbook need not spell out, East Asian and Thai ones too, by a code that looks alike. */
const BUILT_IN: Readonly<Record<string, readonly number[]>> = {
  '0.00': [2, 4, 7, 8, 39, 40, 43, 44, 60, 62],
  '0%': [9, 67],
  '0.00%': [10, 68],
  ymd: [14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81],
  // 34, 35, 52, 53, 55 and 56 are dates in some countries and times in others.
  'ymd h': [22, 77, 34, 35, 52, 53, 55, 56],
  h: [18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80],
  '[h]': [46, 79],
};

function lookOf(code: string): Look {
  const bare = code.replace(/"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^[\]]*\]|General|Standard/gi, '').split(';')[0];
  if (/\[[hms]+\]/i.test(bare)) return { is: 'duration' };
  const time = /[hs]/i.test(bare);
  const date = /[dy]|mmm/i.test(bare) || (!time && /m/i.test(bare));
  // A digit's place, other than in fractions of a second, shows that the letters are a unit: 0.0 m.
  if ((date || time) && !/[0#?]/.test(bare.replace(/s[.,]0+/i, '')))
    return { is: date && time ? 'date and time' : date ? 'date' : 'time' };
  const pattern = code.replace(/\[\$-[^[\]]*\]|[\\"]|;@$/g, '');
  if (/^0[0 -]*0$/.test(pattern)) return { is: 'code', pattern };
  const decimals = (/\.(0*)/.exec(bare)?.[1].length ?? 0) + (bare.includes('%') ? 2 : 0);
  return /e[+-]|[0#],+(?![0#,])/i.test(bare) ? GENERAL : { is: 'number', decimals };
}

/** A whole number in a code's pattern. Digits beyond the pattern's go in front. */
export function codeText(value: number, pattern: string): string {
  const places = pattern.replace(/[^0]/g, '').length;
  const digits = String(value).padStart(places, '0');
  let at = digits.length - places;
  return digits.slice(0, at) + pattern.replace(/0/g, () => digits[at++]);
}

/** The look of each cell style, by its number. */
export function readLooks({ zip, stylesPart }: Workbook): Look[] {
  const looks = new Map(Object.entries(BUILT_IN).flatMap(([code, ids]) => ids.map((id) => [id, lookOf(code)])));
  const styles: number[] = [];
  let list = '';
  if (stylesPart)
    readXml(zip, stylesPart, {
      open(name, attributes) {
        if (name === 'numFmts' || name === 'cellXfs') list = name;
        else if (name === 'xf' && list === 'cellXfs') styles.push(Number(attributes().numFmtId));
        else if (name === 'numFmt' && list === 'numFmts')
          looks.set(Number(attributes().numFmtId), lookOf(unescaped(attributes().formatCode).slice(0, 255)));
      },
      close: (name) => void (name === list && (list = '')),
    });
  return styles.map((id) => looks.get(id) ?? GENERAL);
}
