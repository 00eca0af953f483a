import { html } from 'lit';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { type Choice, selectField } from '../controls/form.ts';
import { attempt } from '../controls/local-files.ts';
import { changePreferences, type Preferences, preferences } from '../store/preferences.ts';

export const DATE_CHOICES: readonly Choice[] = [
  ['iso', '2026-01-31'],
  ['dmy', '31/01/2026'],
  ['mdy', '01/31/2026'],
];
export const DECIMAL_CHOICES: readonly Choice[] = [
  ['.', '1,234.50'],
  [',', '1.234,50'],
];
export const PAPER_CHOICES: readonly Choice[] = [
  ['A4', 'A4'],
  ['A3', 'A3'],
  ['A5', 'A5'],
  ['letter', 'Letter'],
  ['legal', 'Legal'],
  ['tabloid', 'Tabloid'],
  ['fanfold', 'Fanfold, 14⅞ × 11 in'],
];
const THEME_CHOICES: readonly Choice[] = [
  ['system', 'As the system'],
  ['light', 'Light'],
  ['dark', 'Dark'],
];

export function showPreferences(): void {
  const field = (label: string, key: keyof Preferences, choices: readonly Choice[]): unknown =>
    selectField(label, preferences()[key], choices, (value) =>
      attempt('keep the preference', () => changePreferences({ [key]: value })),
    );
  openDialog({
    title: 'Preferences',
    body: (dialog) =>
      html`<div class="form">${field('Appearance', 'theme', THEME_CHOICES)}</div>
        <h3>For new notebooks and transactions</h3>
        <div class="form thirds">
          ${field('Dates', 'dates', DATE_CHOICES)} ${field('Numbers', 'decimal', DECIMAL_CHOICES)}
          ${field('Paper', 'paper', PAPER_CHOICES)}
        </div>
        ${doneButton(dialog)}`,
  });
}
