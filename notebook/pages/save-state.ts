import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { type Session } from '../session/session.ts';
import { bundle } from './actions.ts';

export function saveBadge({ saver: { state } }: Session): TemplateResult {
  const [name, text] = {
    untouched: ['info', 'Sample: an edit makes your own copy'],
    saving: ['loader', 'Saving…'],
    saved: ['check', 'Saved'],
  }[state.is as string] ?? ['circle-alert', 'Not saved'];
  return html`<span
    class="save-state ${state.is}"
    role="status"
    title=${state.is === 'saved' ? 'Saved in this browser' : ''}
    >${icon(name)}${text}</span
  >`;
}

/** Says why the notebook is not saved, and offers the way out. */
export function saveBanner(session: Session): TemplateResult | typeof nothing {
  const { saver } = session;
  const { state } = saver;
  const banner = (message: string, ...buttons: (readonly [label: string, act: () => unknown])[]): TemplateResult =>
    html`<div class="banner" role="alert">
      ${icon('circle-alert')}<span>${message}</span>${buttons.map(([label, act], i) => html`<button type="button" class=${i ? '' : 'primary'} @click=${act}>${label}</button>`)}
    </div>`;
  if (state.is === 'conflict') {
    const choose = (keep: 'mine' | 'theirs') => (): Promise<void> => attempt('save', () => saver.resolve(keep));
    return banner(
      'Another tab changed this notebook at the same time. Whichever you choose, the other stays among the earlier versions.',
      ["Keep this tab's", choose('mine')],
      ["Take the other tab's", choose('theirs')],
    );
  }
  if (state.is !== 'full' && state.is !== 'failed') return nothing;
  const why =
    state.is === 'failed'
      ? `This browser could not save: ${state.reason}`
      : "This browser's storage is full, so not everything is saved. Emptying the bin makes room.";
  return banner(
    `${why} Export the notebook so that nothing is lost.`,
    ['Export with its data', () => bundle(session)],
    ['Try again', () => saver.save()],
  );
}
