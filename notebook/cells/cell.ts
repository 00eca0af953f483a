import { html, nothing, type TemplateResult } from 'lit';
import { type Diagnostic, isError } from '../../core/index.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { keepFocus } from '../controls/keep-focus.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { type CodeEditor } from '../editors/code-editor.ts';
import { showHelp, type Topic } from '../help/topics.ts';
import { type Session } from '../session/session.ts';
import { problemList } from './problems.ts';

keepFocus();

/** What a kind of cell puts in its frame. */
export interface CellParts {
  readonly title: string;
  readonly topic: Topic;
  /** Stays in view when the cell is folded. */
  readonly summary?: unknown;
  readonly tools?: unknown;
  readonly problems?: readonly Diagnostic[];
  readonly problemAction?: (diagnostic: Diagnostic) => unknown;
  readonly menu?: readonly MenuEntry[];
  readonly body: () => unknown;
}

export interface Cell extends CellParts {
  readonly id: string;
  /** Moves it by one place; undefined where it cannot go that way. */
  readonly mover?: (step: -1 | 1) => (() => void) | undefined;
}

export function moveEntries(mover: NonNullable<Cell['mover']>): MenuEntry[] {
  return (
    [
      ['Move up', -1],
      ['Move down', 1],
    ] as const
  ).map(([label, step]) => ({ label, disabled: !mover(step), act: () => mover(step)?.() }));
}

export function foldButton(session: Session, id: string, title: unknown, label?: string): TemplateResult {
  const folded = Boolean(session.arrangement.folded?.[id]);
  return html`<button
    type="button"
    class="fold"
    aria-expanded=${!folded}
    aria-label=${label ?? nothing}
    @click=${() => session.arrange('folded', id, !folded)}
  >
    ${icon(folded ? 'chevron-right' : 'chevron-down')}${title}
  </button>`;
}

export function cell(
  session: Session,
  { id, title, topic, summary, tools, problems = [], problemAction, menu = [], mover, body }: Cell,
): TemplateResult {
  const folded = session.arrangement.folded?.[id];
  const state = problems.some(isError) ? 'has-error' : '';
  const entries = (): MenuEntry[] => [
    ...(mover ? moveEntries(mover) : []),
    ...(mover && menu.length ? [''] : []),
    ...menu,
  ];
  return html`<div class="cell ${topic}-cell ${state}" role="group" aria-label=${title} data-cell=${id}>
    <div class="cell-head">
      <h3>${foldButton(session, id, title)}</h3>
      <span class="cell-summary">${summary}</span>
      ${folded ? nothing : tools} ${iconButton('circle-help', `Help on ${title}`, () => showHelp(topic))}
      ${mover || menu.length ? menuButton(`Actions for ${title}`, entries) : nothing}
    </div>
    ${folded ? nothing : html`<div class="cell-body">${body()}</div>`} ${problemList(session, problems, problemAction)}
  </div>`;
}

/** Waits until the page has drawn a change. */
export function drawn(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

export function cellElement(id: string): HTMLElement | null {
  return document.querySelector(`[data-cell="${CSS.escape(id)}"]`);
}

/** Unfolds a cell, brings it into view and gives it the focus. */
export async function reveal(session: Session, id: string, then?: Parameters<CodeEditor['enter']>[0]): Promise<void> {
  for (const each of [id.replace(/\/[^/]*$/, ''), id])
    if (session.arrangement.folded?.[each]) session.arrange('folded', each, false);
  await drawn();
  const element = cellElement(id);
  element?.scrollIntoView({ block: 'nearest' });
  const editor = element?.querySelector<CodeEditor>('ff-code');
  const canvas = element?.querySelector<HTMLElement>('.canvas');
  if (editor) editor.enter(then);
  else if (canvas) {
    element?.scrollIntoView({ block: 'start' });
    canvas.focus({ preventScroll: true });
  } else
    (
      element?.querySelector<HTMLElement>('.cell-body :is([tabindex="0"], input, select, button:enabled)') ??
      element?.querySelector('button')
    )?.focus();
}

/** Says that something was removed, and offers the way back. */
export function removed(session: Session, what: string): void {
  const { content } = session;
  const undo = (): unknown =>
    session.isStill(content)
      ? session.step('undo')
      : toast('Other changes came after that. Ctrl+Z undoes them in turn.');
  toast(`Removed ${what}.`, { label: 'Undo', act: undo });
}
