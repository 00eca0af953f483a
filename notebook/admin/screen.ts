/// <reference types="vite/client" />
import { html, nothing } from 'lit';
import { until } from 'lit/directives/until.js';
import { failure } from '../team/loaded.ts';
import { me } from '../team/me.ts';
import { addressOf, type Place, type Screen } from '../team/place.ts';

const TITLES = {
  users: 'Users',
  groups: 'Groups',
  profiles: 'Profiles',
  files: 'Shared files',
  'user-files': 'User files',
  libraries: 'Libraries',
  jobs: 'All jobs',
  schedules: 'All schedules',
  destinations: 'Destinations',
  'job-templates': 'Job templates',
  drift: 'Drift',
  errors: 'Error log',
  audit: 'Audit trail',
  site: 'Site',
  backup: 'Backup',
  technical: 'Technical',
};

const MODULES = import.meta.glob<{ tab: Screen }>('./*/tab.ts');
const TABS = Object.entries(TITLES)
  .map(([name, title]) => ({ name, title, load: MODULES[`./${name}/tab.ts`] }))
  .filter(({ load }) => load);

function refusal(title: string, text: string): unknown {
  return html`<div class="empty">
    <h1>${title}</h1>
    <p>${text}</p>
  </div>`;
}

export function screen({ parts: [name = TABS.at(0)?.name ?? '', ...parts], query }: Place): unknown {
  if (!me()?.user.administrator)
    return html`<main class="screen">
      ${refusal('For administrators', 'Your account may not administer this server.')}
    </main>`;
  const content =
    TABS.find((each) => each.name === name)
      ?.load()
      .then(
        ({ tab }) => tab({ parts, query }),
        (thrown: unknown) => failure(thrown, () => location.reload()),
      ) ?? refusal('There is no such page', 'Choose one from the list.');
  return html`<div class="screen with-side">
    <nav class="side" aria-label="Administration">
      ${TABS.map((tab) => html`<a href=${addressOf('admin', tab.name)} aria-current=${tab.name === name ? 'page' : nothing}>${tab.title}</a>`)}
    </nav>
    <main>${until(content)}</main>
  </div>`;
}
