export const description = 'Writes an amount in English words, as on a cheque.';
export const parameters = ['The amount', 'A text field for the words'];

const SMALL =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen';
const [ONES, TENS] = [SMALL, '- - twenty thirty forty fifty sixty seventy eighty ninety'].map((all) => all.split(' '));
const SCALES = [
  [10n ** 12n, 'trillion'],
  [10n ** 9n, 'billion'],
  [10n ** 6n, 'million'],
  [1000n, 'thousand'],
  [100n, 'hundred'],
];

function words(number) {
  if (number < 20n) return ONES[number];
  if (number < 100n) return TENS[number / 10n] + (number % 10n ? `-${ONES[number % 10n]}` : '');
  const [size, name] = SCALES.find(([each]) => number >= each);
  return `${words(number / size)} ${name}${number % size ? ` ${words(number % size)}` : ''}`;
}

/** @type {import('fanfold').Exit} */
export default function inWords(values) {
  if (values[0] === null) return;
  // A decimal arrives as text with every digit, so nothing passes through a float.
  const [, minus, whole, fraction = ''] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(String(values[0])) ?? [];
  if (!whole) throw new Error(`${values[0]} is not an amount`);
  const rest = /[1-9]/.test(fraction) ? ` and ${fraction}/${10n ** BigInt(fraction.length)}` : '';
  values[1] = `${minus && 'minus '}${words(BigInt(whole))}${rest}`;
}
