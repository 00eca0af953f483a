import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { libraryBadge, libraryBanner } from '../libraries/bar.ts';
import { type Session } from '../session/session.ts';
import { signInAgain } from '../team/me.ts';
import { bundle } from './actions.ts';
import { banner } from './banner.ts';

export function saveBadge({ saver: { state, isSafe }, link }: Session): TemplateResult {
  if (link && (isSafe || state.is === 'saving')) return libraryBadge(link);
  const [name, text] = {
    untouched: [
      'info',
      location.hash.startsWith('#/start/') ? 'An edit keeps this notebook' : 'Sample: an edit makes your own copy',
    ],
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

function serverBanner(session: Session): unknown {
  const { link, runner } = session;
  if (!link?.trouble && runner.diagnostics.some(({ code }) => code === 'signed-out')) {
    const signIn = async (): Promise<unknown> => (await signInAgain()) && runner.refresh(true);
    return banner('This notebook uses the server, which needs to know who you are.', [['Sign in', signIn]], 'info');
  }
  return link ? libraryBanner(session, link) : nothing;
}

/** Says why the notebook is not saved, and offers the way out. */
export function saveBanner(session: Session): unknown {
  const { saver } = session;
  const { state } = saver;
  if (state.is === 'conflict') {
    const choose = (keep: 'mine' | 'theirs') => (): Promise<void> => attempt('save', () => saver.resolve(keep));
    return banner(
      'Another tab changed this notebook at the same time. Whichever you choose, the other stays among the earlier versions.',
      [
        ["Keep this tab's", choose('mine')],
        ["Take the other tab's", choose('theirs')],
      ],
    );
  }
  if (state.is !== 'full' && state.is !== 'failed') return serverBanner(session);
  const why =
    state.is === 'failed'
      ? `This browser could not save: ${state.reason}`
      : "This browser's storage is full, so not everything is saved. Emptying the bin makes room.";
  return banner(`${why} Export the notebook so that nothing is lost.`, [
    ['Export with its data', () => bundle(session)],
    ['Try again', () => saver.save()],
  ]);
}
