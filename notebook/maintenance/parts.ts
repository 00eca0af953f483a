// What the screens of a maintenance transaction have in common.
import { html, nothing, type TemplateResult } from 'lit';
import { type FormField } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import type { GridColumn } from '../engine/outcomes.ts';
import { failure } from '../team/loaded.ts';
import { isNumericField } from './sheet.ts';
import { type Work } from './work.ts';

export function valueOrEmpty(text: string): unknown {
  return text || html`<i class="faint">empty</i>`;
}

const ICONS = { good: 'circle-check', warning: 'triangle-alert', plain: 'info' };

export function banner(kind: keyof typeof ICONS, text: string, after?: unknown): TemplateResult {
  return html`<p class="maintenance-banner ${kind}" role="status">${icon(ICONS[kind])}<span>${text}</span>${after}</p>`;
}

/** The foot of every screen: why the last request failed, how things stand, and the ways on. */
export function actionBar(work: Work, state: unknown, buttons: unknown): TemplateResult {
  const waiting = work.doing && html`<span class="waiting">${icon('loader')}${work.doing}</span>`;
  return html`${failure(work.failure)}
    <div class="maintenance-actions"><span role="status">${waiting ?? state ?? nothing}</span>${buttons}</div>`;
}

/** A column as wide as the longest of some of its texts. */
export function columnOf(field: FormField, texts: readonly string[], name = field.heading): GridColumn {
  return { name, numeric: isNumericField(field), width: Math.max(0, ...texts.map(({ length }) => length)) + 1 };
}
