import { html, type TemplateResult } from 'lit';
import { iconButton } from '../controls/icons.ts';
import { hasServer } from '../controls/page-server.ts';
import { showPreferences } from '../help/preferences-dialog.ts';
import '../team/navigation.ts';
import { brand } from './brand.ts';

/** The top bar of every page but an open notebook. */
export function siteBar(): TemplateResult {
  return html`<header class="top-bar site-bar">
    ${brand()}${hasServer() ? html`<ff-navigation></ff-navigation>` : html`<span class="title"></span>`}
    ${iconButton('settings', 'Preferences', showPreferences)}
  </header>`;
}
