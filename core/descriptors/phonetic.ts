import { doubleMetaphone } from 'double-metaphone';

/** Latin letters that Unicode does not split into a plain letter and an accent. */
// prettier-ignore
const SPELLINGS: Readonly<Record<string, string | undefined>> = {
  ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', đ: 'd', ð: 'd', þ: 'th', ł: 'l', ı: 'i', ħ: 'h', ç: 's', š: 'sh', č: 'ch', ş: 'sh',
};

/** The ways a word may sound. One in another script, or with digits, has only its spelling. */
type Sounds = readonly string[];

function soundsOf(word: string): Sounds {
  const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '');
  const respelled = word.replace(/[^ -~]/g, (letter) => SPELLINGS[letter] ?? letter);
  // People type Šimić as Simic, and say it as Shimich.
  const spellings = [plain(respelled), plain(plain(word).replace(/[^ -~]/g, (letter) => SPELLINGS[letter] ?? letter))];
  return [...new Set(spellings)].flatMap((each) => [
    `=${each}`,
    ...(/^[a-z]+$/.test(each) ? doubleMetaphone(each).filter(Boolean) : []),
  ]);
}

function analysed(text: string): { words: Sounds[]; whole: Sounds } {
  const words =
    text
      .normalize('NFC')
      .toLowerCase()
      .replace(/['’]/g, '')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const sounds = words.map(soundsOf);
  return { words: sounds, whole: words.length === 1 ? sounds[0] : soundsOf(words.join('')) };
}

function agree(a: Sounds, b: Sounds): boolean {
  return a.some((sound) => b.includes(sound));
}

/** A search asks about one text for every value of a column. */
let last = { sought: '', ...analysed('') };

/** Whether each word that is sought sounds like a word of the value, in any order; or the two do, said as one word. */
export function soundsAlike(value: string, sought: string): boolean {
  if (last.sought !== sought) last = { sought, ...analysed(sought) };
  if (!last.words.length) return value === sought;
  const { words, whole } = analysed(value);
  if (agree(last.whole, whole)) return true;
  return last.words.every((wanted) => {
    const at = words.findIndex((word) => agree(wanted, word));
    return at >= 0 && words.splice(at, 1).length > 0;
  });
}
