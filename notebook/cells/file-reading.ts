import { html, nothing, type TemplateResult } from 'lit';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { labelled, select, textInput } from '../controls/form.ts';
import { descriptorsDialog } from '../descriptors/descriptors-dialog.ts';
import { type DraftFile } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { type Session } from '../session/session.ts';
import { dictionaryDialog } from './file-dictionary.ts';
import { type Guess, guessesOf, valueInWords } from './file-guesses.ts';

function control(session: Session, { name, keys, path }: DraftFile, guess: Guess): TemplateResult {
  const { key, label, choices } = guess;
  const { detected = {}, choices: offered = {} } = session.runner.files.get(name)?.found ?? {};
  const change = (value: string): void =>
    session.edit(`how ${name} is read`, [set([...path, key], value.trim() || undefined)]);
  const isGuessed = keys[key] === undefined && key in detected;
  const needsOne = key in offered && !(key in detected) && choices;
  const automatic = isGuessed
    ? `Automatic (${valueInWords(guess, detected[key])})`
    : needsOne
      ? 'Choose…'
      : 'Automatic';
  const suggestions = key in offered ? offered[key].map((value) => [value, ''] as const) : undefined;
  return choices
    ? select(label, keys[key], [['', automatic], ...choices], change)
    : textInput(label, keys[key], change, { whenDone: true, placeholder: automatic, suggestions });
}

export function readingDialog(session: Session, name: string): void {
  openDialog({
    title: `How ${name} is read`,
    session,
    body: (dialog) => {
      const file = session.draft.files.find((each) => each.name === name);
      const guesses = guessesOf(file?.keys ?? {}, session.runner.files.get(name)?.found);
      return (
        file &&
        html`<div class="form">${guesses.map((guess) => labelled(guess.label, control(session, file, guess)))}</div>
          ${doneButton(dialog)}`
      );
    },
  });
}

/** What the file holds and what was detected. A choice among its sheets or tables is made right here. */
export function readingBar(session: Session, file: DraftFile, replace: () => unknown): TemplateResult {
  const { found, description } = session.runner.files.get(file.name) ?? {};
  const { detected = {}, choices = {} } = found ?? {};
  const facts = guessesOf(file.keys, found).map((guess) => {
    const { key, label } = guess;
    if (key in choices && guess.choices) return html`<label>${label} ${control(session, file, guess)}</label>`;
    const value = file.keys[key] ?? detected[key];
    const isUsual = file.keys[key] === undefined && (!(key in detected) || value === 0 || value === true);
    const words = html`<b class=${key in file.keys ? 'overruled' : ''}>${valueInWords(guess, value)}</b>`;
    return isUsual ? nothing : html`<span>${label} ${words}</span>`;
  });
  const about = file.keys.description ?? description?.description;
  const link = (label: string, act: () => unknown): TemplateResult =>
    html`<button type="button" class="link" @click=${act}>${label}</button>`;
  return html`<div class="reading">
    ${about ? html`<p>${about}</p>` : nothing}
    <div>${'type' in detected ? html`<span>Read as <b>${detected.type}</b></span>` : nothing}${facts}</div>
    <div>
      ${link('Read differently…', () => readingDialog(session, file.name))}
      ${description?.fields.length ? link('Dictionary…', () => dictionaryDialog(session, file.name)) : nothing}
      ${description?.fields.length ? link('Descriptors…', () => descriptorsDialog(session, file.name)) : nothing}
      ${link('Replace…', replace)}
    </div>
  </div>`;
}
