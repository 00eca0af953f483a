import { diffWordsWithSpace, structuredPatch } from 'diff';
import { html, nothing, type TemplateResult } from 'lit';
import { listed } from '../../core/index.ts';
import { baseName } from '../document/additions.ts';
import { entryOf } from '../document/draft.ts';
import { type Content } from '../store/database.ts';

export interface Side {
  readonly label: string;
  readonly content: Content;
}

/** Beyond this many changed lines the texts have little in common, and comparing them would stall the page. */
const MOST_CHANGES = 3000;
const MOST_MARKED = 1000;

/** A line with the words marked that the other lacks. */
function marked(own: string | undefined, other: string | undefined): unknown {
  if (own === undefined || other === undefined || own.length + other.length > MOST_MARKED) return own;
  return diffWordsWithSpace(other, own).map(({ added, removed, value }) =>
    removed ? nothing : added ? html`<b>${value}</b>` : value,
  );
}

function rowsOf(lines: readonly string[], starts: [left: number, right: number]): TemplateResult[] {
  const rows: TemplateResult[] = [];
  const half = (side: 0 | 1, text: string | undefined, look: string, shown: unknown = text): TemplateResult =>
    text === undefined
      ? html`<td class="none" colspan="2"></td>`
      : html`<td class="number ${look}">${starts[side]++}</td>
          <td class=${look}>${shown}</td>`;
  for (let at = 0; at < lines.length;) {
    const take = (sign: string): string[] => {
      const from = at;
      while (lines[at]?.[0] === sign) at++;
      return lines.slice(from, at).map((line) => line.slice(1));
    };
    for (const line of take(' '))
      rows.push(
        html`<tr>
          ${half(0, line, '')}${half(1, line, '')}
        </tr>`,
      );
    const [removed, added] = [take('-'), take('+')];
    for (let index = 0; index < Math.max(removed.length, added.length); index++) {
      const [left, right] = [removed.at(index), added.at(index)];
      rows.push(
        html`<tr>
          ${half(0, left, 'removed', marked(left, right))}${half(1, right, 'added', marked(right, left))}
        </tr>`,
      );
    }
  }
  return rows;
}

function textRows(left: string, right: string): unknown {
  const hunks = structuredPatch('', '', left, right, '', '', { context: 3, maxEditLength: MOST_CHANGES })?.hunks ?? [
    {
      oldStart: 1,
      newStart: 1,
      lines: [...left.split('\n').map((line) => `-${line}`), ...right.split('\n').map((line) => `+${line}`)],
    },
  ];
  const note = (text: string): TemplateResult =>
    html`<tr>
      <td class="gap" colspan="4">${text}</td>
    </tr>`;
  if (!hunks.length) return note('The texts are the same.');
  return hunks.map(({ lines, oldStart, newStart }, index) => [
    index ? note('⋯') : nothing,
    rowsOf(
      lines.filter((line) => !line.startsWith('\\')),
      [oldStart, newStart],
    ),
  ]);
}

/** Two states of a notebook side by side, with only the lines that differ and those around them. */
export function difference(left: Side, right: Side): TemplateResult {
  const [a, b] = [left.content, right.content];
  const paths = Object.keys({ ...a.data, ...b.data }).filter((path) => entryOf(a.data, path) !== entryOf(b.data, path));
  return html`<div class="difference" tabindex="0" role="group" aria-label="Differences">
    <table>
      <colgroup>
        <col class="number" />
        <col />
        <col class="number" />
        <col />
      </colgroup>
      <thead>
        <tr>
          <th colspan="2">${left.label}</th>
          <th colspan="2">${right.label}</th>
        </tr>
      </thead>
      <tbody>
        ${
          paths.length
            ? html`<tr>
                <td class="gap" colspan="4">The data differs: ${listed(paths.map(baseName), 'and')}.</td>
              </tr>`
            : nothing
        }
        ${textRows(a.text, b.text)}
      </tbody>
    </table>
  </div>`;
}
