import { html, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { grouped, type Stage } from '../../core/index.ts';

const MEANINGS: Readonly<Record<string, string>> = {
  read: 'Records read from the primary file',
  linked: 'Records after the link: one for each match',
  selected: 'Records that the selection finds',
  rejected: 'Records that the logic dropped, or that came after STOP',
  flattened: 'Records after flattening: one for each occurrence',
  printed: 'Records that reached the report',
};

/** The steps that say something: a lookup, an exit or a sort that changes no count does not. */
function stepsOf(stages: readonly Stage[]): (readonly [word: string, count: number])[] {
  const steps = stages.flatMap(({ step, count, file }, i): (readonly [string, number])[] => {
    const before = stages[i - 1]?.count ?? count;
    if (step === 'read' || step === 'link' || step === 'select')
      return [[{ read: 'read', link: 'linked', select: 'selected' }[step], count]];
    if (step === 'flatten') return [['flattened', count]];
    if (count === before) return [];
    if (step === 'exit') return [count < before ? [`rejected by ${file}`, before - count] : [`after ${file}`, count]];
    return step === 'lookup'
      ? [[`with ${file}`, count]]
      : [[step === 'top' ? 'past the first' : 'rejected', before - count]];
  });
  return [...steps, ['printed', stages.at(-1)?.count ?? 0]];
}

/** How many records were read, linked, selected, rejected and printed. */
export function funnel(stages: readonly Stage[]): TemplateResult {
  const steps = stepsOf(stages);
  const most = Math.max(1, ...steps.map(([, count]) => count));
  const step = ([word, count]: (typeof steps)[0]): TemplateResult =>
    html`<li
      class=${/^(rejected|past)/.test(word) ? 'lost' : ''}
      title=${MEANINGS[word] ?? (word.startsWith('rejected') ? 'Records that an exit dropped' : '')}
      style=${styleMap({ '--share': `${(100 * count) / most}%` })}
    >
      <b>${grouped(count)}</b> ${word}
    </li>`;
  return html`<ol class="funnel" aria-label="How many records passed each step">
    ${steps.map(step)}
  </ol>`;
}
