/// <reference types="vite/client" />
import { html, type TemplateResult } from 'lit';
import logo from '../styles/logo.svg';

export function brand(): TemplateResult {
  return html`<a class="brand" href="#/" title="All notebooks"
    ><img src=${logo} alt="" width="22" height="22" />Fanfold</a
  >`;
}
