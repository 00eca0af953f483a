import { nothing } from 'lit';
import { type Choice, selectField } from '../controls/form.ts';
import { type Home, HOMES } from './shapes.ts';
import { homes } from './tasks.ts';

/** Asks where a new file is to be kept, if there is a choice. It changes `form.home`. */
export function homeField(form: { home: Home }): unknown {
  const choices = homes().map((home): Choice => [home, HOMES[home]]);
  return choices.length > 1
    ? selectField('Kept by', form.home, choices, (home) => (form.home = home as Home))
    : nothing;
}
