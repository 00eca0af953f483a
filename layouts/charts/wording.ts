// A chart's labels and figures, as the report prints them.
import { type Chart, type ChartKeys, counted, type FunctionValues, listed, type Result } from '../../core/index.ts';
import { type Printable, printedTexts } from '../cells/printer.ts';
import { printableLines } from '../cells/wrap.ts';
import { FUNCTION_WORDS, keyHeading, keyTexts, oneLine } from '../standard/labels.ts';

export interface Wording {
  readonly title: string;
  /** All of it in a sentence or two, for those who cannot see it. */
  readonly description: string;
  /** What the categories are values of. */
  readonly heading: string;
  readonly categories: readonly string[];
  readonly series: readonly string[];
  /** By series, then by category; '' where there is none. */
  readonly figures: readonly (readonly string[])[];
  readonly ticks: readonly string[];
}

const TYPE_WORDS = { bar: 'Bar chart', stacked: 'Stacked bar chart', line: 'Line chart' };

function label(text: string): string {
  return oneLine(printableLines(text).join(' '));
}

function printed(column: Printable, result: Result): string[] {
  const { texts, codes } = printedTexts(column, result);
  return Array.from(codes, (code) => label(texts[code]));
}

function keyLabels({ keys, headings }: ChartKeys, result: Result): string[] {
  if (headings) return headings.map(label);
  const { texts, codes } = keyTexts(keys, result);
  return Array.from(codes, (code) => label(texts[code]));
}

function headingOf({ keys }: ChartKeys): string {
  return label(keyHeading(keys)) || keys.field.name;
}

function fieldWords({ field }: FunctionValues, { tabular }: Result): string {
  return tabular && !tabular.analyze ? 'records' : label(field.heading) || field.name;
}

/** What the figures are together, and what tells each from the others. */
function figureWords(figures: readonly FunctionValues[], result: Result): { all: string; each: string[] } {
  const [names, fields] = [
    figures.map(({ name }) => FUNCTION_WORDS[name]),
    figures.map((one) => fieldWords(one, result)),
  ];
  const [isOneName, isOneField] = [names, fields].map((words) => new Set(words).size === 1);
  const whole = figures.map((_, i) => `${names[i]} of ${fields[i]}`);
  const phrase = (words: readonly string[]): string =>
    listed(
      [...new Set(words)].map((word, i) => (i ? word[0].toLowerCase() + word.slice(1) : word)),
      'and',
    );
  if (isOneField) return { all: `${phrase(names)} of ${fields[0]}`, each: isOneName ? whole : names };
  return isOneName
    ? { all: `${names[0]} of ${listed(fields, 'and')}`, each: fields }
    : { all: phrase(whole), each: whole };
}

/** In the figures' own mask where that tells them apart, and without decimals that none of them needs. */
function tickLabels({ ticks, series }: Chart, result: Result): string[] {
  const [{ field, name }] = series.map(({ values }) => values);
  const isCount = (each: string): boolean => each.endsWith('CNT');
  const isAlike = series.every(
    ({ values }) => values.field.mask === field.mask && isCount(values.name) === isCount(name),
  );
  const as = (own: Printable['field']): string[] =>
    printed({ ...ticks, field: own, role: isCount(name) ? 'CNT' : 'SUM' }, result);
  const masked = as(field);
  const texts =
    isAlike && new Set(masked).size === masked.length
      ? masked
      : as({ ...field, mask: undefined, decimals: undefined, sign: true });
  const zeros = result.options.decimal === ',' ? /,0+(?=\D*$)/ : /\.0+(?=\D*$)/;
  const short = texts.every((text) => zeros.test(text) || !text) ? texts.map((text) => text.replace(zeros, '')) : texts;
  return short.map((text) => (/\d/.test(text) ? text : '0'));
}

function extremesOf(
  { series }: Chart,
  words: Pick<Wording, 'categories' | 'series' | 'figures'>,
  isStacked: boolean,
): string {
  const all = series.flatMap(({ from, to }, own) =>
    to.flatMap((end, at) => (Number.isNaN(end) ? [] : { own, at, size: isStacked ? end - from[at] : end })),
  );
  all.sort((a, b) => a.size - b.size);
  const say = ({ own, at }: (typeof all)[0]): string =>
    `${words.figures[own][at]} (${words.categories[at]}${series.length > 1 ? `, ${words.series[own]}` : ''})`;
  return all.length > 1 ? ` The highest is ${say(all[all.length - 1])} and the lowest ${say(all[0])}.` : '';
}

export function wordingOf(chart: Chart, result: Result): Wording {
  const { type, categories, seriesKeys, series } = chart;
  const values = series.map((each) => each.values);
  const { all, each } = figureWords(seriesKeys ? values.slice(0, 1) : values, result);
  const keys = seriesKeys && keyLabels(seriesKeys, result);
  const by = [categories, ...(seriesKeys ? [seriesKeys] : [])].map(headingOf);
  const words = {
    title: label(chart.title ?? `${all} by ${listed(by, 'and')}`),
    heading: by[0],
    categories: keyLabels(categories, result),
    series: keys ? series.map(({ others }, i) => (others ? 'Others' : keys[i])) : each,
    figures: values.map((own) => printed({ ...own, role: own.name }, result)),
    ticks: tickLabels(chart, result),
  };
  const size = `${counted(words.categories.length, 'value')} of ${by[0]}`;
  return {
    ...words,
    description: `${TYPE_WORDS[type]}: ${all}, for ${size}.${extremesOf(chart, words, type === 'stacked')}`,
  };
}

export function hasFigures({ series }: Chart): boolean {
  return series.some(({ to }) => to.some((end) => !Number.isNaN(end)));
}
