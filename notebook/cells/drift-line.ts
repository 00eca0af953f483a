import { html, nothing, type TemplateResult } from 'lit';
import { type Drift, IMPACT_WORDS, named, placesOf } from '../../core/index.ts';
import { select } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { declare } from '../document/dictionary.ts';
import { formatAsBefore, rememberedNames, renameMissing } from '../document/drift.ts';
import { set } from '../document/edits.ts';
import { type Session } from '../session/session.ts';

const LOOKS = {
  stops: ['error', 'circle-alert'],
  'may-change-results': ['warning', 'triangle-alert'],
  harmless: ['harmless', 'info'],
} as const;

function button(label: string, act: () => void): TemplateResult {
  return html`<button type="button" class="small" @click=${act}>${label}</button>`;
}

function renaming(session: Session, drift: Drift): unknown {
  const { file, field, rename } = drift;
  const apply = (name: string): void => {
    const edits = renameMissing(session.draft, (each) => session.runner.files.get(each)?.description, drift, name);
    session.edit(`renaming ${field} to ${name}`, edits);
  };
  const taken = rememberedNames(session.draft, file);
  const others = session.runner.namesIn(file).filter((name) => name !== rename && !named(name, taken, String).length);
  const choices = [
    ['', rename === undefined ? 'Rename to…' : 'Another field…'] as const,
    ...others.map((name) => [name, name] as const),
  ];
  return [
    rename === undefined ? nothing : button(`Rename to ${rename}`, () => apply(rename)),
    others.length ? select(`New name of ${field}`, '', choices, (name) => name && apply(name)) : nothing,
  ];
}

function retyping(session: Session, drift: Drift): unknown {
  const { file, field, now } = drift;
  const format = formatAsBefore(drift);
  const declareIt = (): void => {
    const [entry, names] = [session.draft.files.find(({ name }) => name === file), session.runner.namesIn(file)];
    if (entry)
      session.edit(`the format of ${field}`, declare(entry, names, named(field, names, String)[0], 'format', format));
  };
  const accept = (): void =>
    session.edit(`accepting ${field} as ${now}`, [set(['files', file, 'remembered', field], now)]);
  return [button(`Accept ${now}`, accept), format ? button(`Declare as ${format}`, declareIt) : nothing];
}

/** A line of the status report, with the ways to settle it. */
export function driftLine(session: Session, drift: Drift): TemplateResult {
  const { field, change, impact, was, now, reason, uses } = drift;
  const [look, sign] = LOOKS[impact];
  const what =
    change === 'retyped'
      ? `was ${was} and is now ${now}`
      : `${was === 'any' ? '' : `(${was}) `}is no longer in the file`;
  return html`<li class="drift ${look}">
    ${icon(sign)}
    <span>
      <b>${field}</b> ${what}. <strong>${IMPACT_WORDS[impact]}.</strong>
      <small>${reason} Used in ${placesOf(uses).join(', and in ')}.</small>
    </span>
    <div>${change === 'missing' ? renaming(session, drift) : retyping(session, drift)}</div>
  </li>`;
}
