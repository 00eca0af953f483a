// The bands on their ruler.
import { html, nothing, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import { until } from 'lit/directives/until.js';
import { isError, isNumeric } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import { menuButton } from '../controls/menu.ts';
import { isTrue } from '../document/draft.ts';
import { type Band, type Box, keyOf, nameOf, type Place } from './bands.ts';
import { backToCanvas, bandCommands, hasStandard } from './commands.ts';
import { finishTyping } from './contents.ts';
import { logoAddress } from './logos.ts';
import { endOf } from './operations.ts';
import { type Typing, type Workbench } from './workbench.ts';

const ATTRIBUTES = ['bold', 'italic', 'underline', 'reverse', 'blink'];

function at({ line, column }: Place, length = 1, height = 1): Record<string, number> {
  return { '--line-at': line - 1, '--at': column - 1, '--length': length, '--height': height };
}

/** A placeholder is often longer than its value, and so than its box. */
function shortened(placeholder: string): string {
  return placeholder
    .slice(1, -1)
    .replace(/:(?![\d*:,]*\)).*$/, '')
    .replace(/^\*PAGE-NUMBER$/i, '#')
    .replace(/^\*PAGE-COUNT$/i, '##');
}

function content(bench: Workbench, box: Box): unknown {
  const [text, heading, logo] = ['text', 'heading', 'logo'].map((key) => keyOf(box.item, key));
  if (box.item.rule !== undefined) return nothing;
  if (logo !== undefined) {
    const picture = logoAddress(bench.session, logo).then((address) =>
      address ? html`<img alt="Logo" src=${address} />` : 'Logo',
    );
    return until(picture);
  }
  if (heading !== undefined) return bench.lengths.headingOf(heading);
  return (
    text?.split(/(?<!\\)(\{[^{}]*\})/).map((part, i) => (i % 2 ? html`<i>${shortened(part)}</i>` : part)) ?? nameOf(box)
  );
}

function boxView(bench: Workbench, box: Box, isFaulty: boolean): TemplateResult {
  const { item, line, column, length, height, selected = false } = box;
  const [field, color] = [keyOf(item, 'field') ?? keyOf(item, 'heading'), keyOf(item, 'color')?.toLowerCase()];
  const format = field === undefined ? undefined : bench.session.fields(bench.transaction).find(field)?.format;
  const isAmount = (format && isNumeric(format)) || /CNT$/i.test(keyOf(item, 'function') ?? '');
  const kind = ['function', 'field', 'rule', 'logo'].find((key) => item[key] !== undefined) ?? 'text';
  const classes = {
    ...Object.fromEntries(ATTRIBUTES.map((key) => [key, isTrue(keyOf(item, key))])),
    [`is-${kind}`]: true,
    [`to-${keyOf(item, 'align')?.replace(/\W/g, '') ?? (isAmount ? 'right' : 'left')}`]: true,
    strong: item.rule === 'thick' || /^(title|heading|key|subtotal|total)$/.test(keyOf(item, 'style') ?? ''),
    unprinted: isTrue(keyOf(item, 'hidden')),
    conditional: item.when !== undefined || item.dynamic !== undefined,
    selected,
    faulty: isFaulty || (selected && bench.preview?.problem !== undefined),
  };
  const tint = color && (/^#[\da-f]{6}$/.test(color) ? color : `var(--tint-${color.replace(/\W/g, '')})`);
  const edges = selected ? ['left', 'right', ...(kind === 'logo' ? ['bottom'] : [])] : [];
  const name = `${nameOf(box)}, line ${line}, column ${column}`;
  return html`<div
    class="box ${classMap(classes)}"
    role="button"
    aria-pressed=${selected}
    aria-label=${kind === 'rule' ? name : nothing}
    title=${name}
    data-line=${line}
    data-column=${column}
    style=${styleMap({ ...at(box, length, height), '--tint': tint })}
  >
    <span>${content(bench, box)}</span>${edges.map((edge) => html`<b data-edge=${edge}></b>`)}
  </div>`;
}

function typingBox(bench: Workbench, typing: Typing): TemplateResult {
  const finish = (input: HTMLInputElement, keeps: boolean): unknown =>
    bench.typing === typing && finishTyping(bench, keeps ? input.value : undefined);
  const key = (event: KeyboardEvent): void => {
    if ((event.key !== 'Enter' && event.key !== 'Escape') || event.isComposing) return;
    event.preventDefault();
    finish(event.target as HTMLInputElement, event.key === 'Enter');
    bench.focus();
  };
  return html`<input
    class="in-place"
    aria-label="Text of the item"
    placeholder="A text, with {FIELD} for a value"
    autocomplete="off"
    data-own-keys
    .value=${typing.text}
    style=${styleMap(at(typing, typing.box?.length ?? 8))}
    @keydown=${key}
    @blur=${({ target }: Event) => finish(target as HTMLInputElement, true)}
  />`;
}

function pageRules({ keys }: Band): string[] {
  const isOn = (value?: string): boolean => value !== undefined && value.toLowerCase() !== 'false';
  return [
    isOn(keys.restartPages) && 'restarts the page numbers',
    isOn(keys.newPageBefore) && 'new page before',
    isOn(keys.newPageAfter) && 'new page after',
  ].filter((rule) => rule !== false);
}

function bandView(bench: Workbench, band: Band, shown: Band): TemplateResult {
  const { caret, typing, selected, session, transaction } = bench;
  const { id, label, prints, designed, lines } = band;
  const path = [...transaction.path, 'layout', ...id.split('.')];
  const errors = session.runner.pending.has(bench.index) ? [] : session.runner.diagnosticsAt(path).filter(isError);
  const faulty = errors.map((error) => error.path?.slice(path.length).find((step) => typeof step === 'number'));
  const isHere = caret.band === id;
  const state = designed
    ? lines
      ? 'designed'
      : 'prints nothing'
    : hasStandard(band)
      ? 'follows the worksheet'
      : 'standard';
  return html`<div
    class="band ${classMap({ current: isHere, designed })}"
    role="group"
    aria-label=${label}
    data-band=${id}
  >
    <div class="band-head">
      <div>
        <b>${label}</b><span>${[prints, ...pageRules(band)].join(' · ')}</span><em>${state}</em>
        ${menuButton(`Actions for ${label}`, () => backToCanvas(bench, bandCommands(bench, band)))}
      </div>
    </div>
    <div class="band-grid" data-band=${id} data-lines=${lines} style=${styleMap({ '--lines': Math.max(1, lines) })}>
      ${isHere ? html`<u class="caret-line" style=${styleMap(at(caret))}></u>` : nothing}
      ${shown.boxes.map((box) => boxView(bench, box, box.origin !== undefined && faulty.includes(box.origin)))}
      ${isHere && !selected.length ? html`<u class="caret" style=${styleMap(at(caret))}></u>` : nothing}
      ${typing?.band === id ? typingBox(bench, typing) : nothing}
    </div>
  </div>`;
}

function ruler(columns: number, boxes: readonly Box[]): TemplateResult {
  const tens = Array.from({ length: Math.floor(columns / 10) }, (_, i) => 10 * (i + 1));
  return html`<div class="ruler" aria-hidden="true">
    ${boxes.map((box) => html`<u style=${styleMap(at(box, box.length))}></u>`)}
    ${tens.map((column) => html`<span style=${styleMap({ '--at': column })}>${column}</span>`)}
  </div>`;
}

/** The columns that the canvas shows: the page's, and any beyond it that an item takes. */
export function columnsOf({ bands, width }: Workbench): number {
  return bands.reduce((most, { boxes }) => boxes.reduce((own, box) => Math.max(own, endOf(box) - 1), most), width);
}

export function sheetView(bench: Workbench): TemplateResult {
  const { bands, preview, width } = bench;
  const shown = preview?.bands ?? bands;
  const chosen = shown.flatMap(({ boxes }) => boxes.filter(({ selected }) => selected));
  const { frame } = preview ?? {};
  const columns = columnsOf(bench);
  // While something is dragged, lines show where its edges lie in the other bands.
  const guides = preview && !frame && chosen.length ? [chosen[0].column - 1, endOf(chosen[chosen.length - 1]) - 1] : [];
  return html`<div class="bands" style=${styleMap({ '--width': width, '--columns': columns })}>
    ${ruler(columns, chosen)}
    ${repeat(
      bands,
      ({ id }) => id,
      (band) => bandView(bench, band, shown.find(({ id }) => id === band.id) ?? band),
    )}
    ${guides.map((column) => html`<u class="edge-guide" style=${styleMap({ '--at': column })}></u>`)}
    ${frame ? html`<u class="frame" style="left:${frame.x}px;top:${frame.y}px;width:${frame.width}px;height:${frame.height}px"></u>` : nothing}
    ${bands.length ? nothing : html`<p class="waiting">${icon('info')}The elements show once the report has run.</p>`}
  </div>`;
}
