import { html, type TemplateResult } from 'lit';
import { iconButton } from '../controls/icons.ts';
import { showPreferences } from '../help/preferences-dialog.ts';
import '../team/navigation.ts';
import { brand } from './brand.ts';

/** The top bar of every page but an open notebook. */
export function siteBar(): TemplateResult {
  return html`<header class="top-bar site-bar">
    ${brand()}<ff-navigation></ff-navigation>
    ${iconButton('settings', 'Preferences', showPreferences)}
  </header>`;
}
