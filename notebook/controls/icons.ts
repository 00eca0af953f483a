/// <reference types="vite/client" />
import { html, nothing, type TemplateResult } from 'lit';
import { unsafeHTML } from 'lit/directives/unsafe-html.js';

const SOURCES = import.meta.glob<string>(
  '../../node_modules/lucide-static/icons/{arrow-right,bold,book-open,check,chevron-down,chevron-right,chevron-up,circle,circle-alert,circle-check,circle-help,clipboard-paste,code,contrast,copy,database,download,ellipsis,external-link,eye-off,file-plus,file-up,globe,grip-vertical,highlighter,history,image,info,italic,key-round,link,list-checks,loader,lock,log-in,minus,panel-bottom,panel-right,pencil,play,plus,printer,redo-2,refresh-cw,save,search,settings,trash-2,triangle-alert,type,underline,undo-2,upload,user,users,x}.svg',
  { query: '?raw', import: 'default', eager: true },
);

export function icon(name: string): TemplateResult {
  return html`<span class="icon" aria-hidden="true"
    >${unsafeHTML(SOURCES[`../../node_modules/lucide-static/icons/${name}.svg`])}</span
  >`;
}

export function iconButton(
  name: string,
  label: string,
  act: (event: MouseEvent) => unknown,
  { disabled = false, pressed }: { disabled?: boolean; pressed?: boolean } = {},
): TemplateResult {
  return html`<button
    type="button"
    class="quiet square"
    title=${label}
    aria-label=${label}
    aria-pressed=${pressed ?? nothing}
    ?disabled=${disabled}
    @click=${act}
  >
    ${icon(name)}
  </button>`;
}
