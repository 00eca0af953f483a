import { html, nothing, type TemplateResult } from 'lit';
import { counted, type Diagnostic } from '../../core/index.ts';
import { type Dialog, doneButton, openDialog } from '../controls/dialog.ts';
import { baseName } from '../document/additions.ts';
import { api } from '../team/api.ts';
import { diagnosticList, Loaded } from '../team/loaded.ts';
import { byteSize, copyBox, moment } from '../team/parts.ts';
import { linkTo } from '../team/place.ts';
import { editorOf, fullName, routeOf, runPageOf } from './addresses.ts';
import { type Entry, type Fetched } from './shapes.ts';

const STATES: Readonly<Record<string, string>> = {
  ok: 'It fits its files.',
  harmless: 'Its files have changed, but not in a way that matters to it.',
  'no-data': 'It is a template: a run must bring files.',
  'may-change-results': 'Its files have changed in a way that may change its results.',
  stops: 'It no longer runs.',
};

function rightsOf({ may }: Entry): string {
  if (may.write) return may.own ? 'run, copy, change and manage it' : 'run, copy and change it';
  return may.read ? 'run and copy it' : 'only run it';
}

/** What there is to know of a notebook, and the links to it. */
export function showInfo(entry: Entry): void {
  const [route, { version, draft, may }] = [routeOf(entry), entry];
  const host = { requestUpdate: (): void => dialog.redraw() };
  const content = new Loaded(host, () => api.get<Fetched>(route));
  const state = new Loaded(host, () => api.get<{ status: string; diagnostics: Diagnostic[] }>(`${route}/status`));
  const fact = (name: string, value: unknown): TemplateResult =>
    html`<dt>${name}</dt>
      <dd>${value}</dd>`;
  const data = ({ data }: Fetched): string =>
    data.map(({ path, size }) => `${baseName(path)} (${byteSize(size)})`).join(', ') || 'None is stored with it';
  const body = (own: Dialog): TemplateResult =>
    html`<dl tabindex="-1" autofocus class="facts">
        ${fact('Place', fullName(entry))}${fact('Owner', entry.owner)}
        ${fact('Saved', version ? html`Version ${version}, by ${entry.savedBy}, ${moment(entry.savedAt)}` : 'Not yet')}
        ${draft ? fact('Draft', html`By ${draft.keptBy}, ${moment(draft.keptAt)}, with ${counted(draft.errors, 'error')}`) : nothing}
        ${fact('You may', rightsOf(entry))}
        ${entry.executeOnly ? fact('Execute-only', 'Only its owner sees how it is made') : nothing}
        ${entry.locked ? fact('Locked', 'Others can only narrow what it selects') : nothing}
        ${may.read ? fact('Data', content.show(data)) : nothing}
        ${
          may.read && version
            ? fact(
                'State',
                state.show(({ status }) => STATES[status]),
              )
            : nothing
        }
      </dl>
      ${diagnosticList(state.value?.diagnostics.filter(({ code }) => code !== 'no-data') ?? [])}
      ${
        version
          ? html`<h3>To run it</h3>
              ${copyBox('Link to the run page', linkTo(runPageOf(entry)))}`
          : nothing
      }
      ${
        may.read
          ? html`<h3>To open it</h3>
              ${copyBox('Link to the notebook', linkTo(editorOf(entry)))}`
          : nothing
      }
      ${
        version
          ? html`<h3>For a program</h3>
              ${copyBox('Address of its PDF', linkTo(`api/v1/${route}/render?format=pdf`))}`
          : nothing
      }
      ${doneButton(own)}`;
  const dialog: Dialog = openDialog({ title: entry.title ?? entry.name, body });
}
