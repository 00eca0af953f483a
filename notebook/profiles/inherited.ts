import { html } from 'lit';
import { fixedOptions, inheritedOptions } from '../../core/index.ts';
import { type DraftTransaction, valueAt } from '../document/draft.ts';
import { type Session } from '../session/session.ts';
import { allowanceOf } from './allowed.ts';

/** What an option is, as it would be typed, where the transaction does not set it. Undefined for the built-in value. */
export function inherited(session: Session, transaction: DraftTransaction, ...keys: string[]): string | undefined {
  const allowance = allowanceOf(session, transaction);
  const value = allowance && valueAt(inheritedOptions(allowance.profile, allowance.files.at(0)), keys);
  return typeof value === 'string' ? value : undefined;
}

/** A control as it is, or switched off with the reason. One that holds a value of the transaction's stays, to mend it. */
export function unlessFixed(session: Session, transaction: DraftTransaction, key: string, control: unknown): unknown {
  const allowance = allowanceOf(session, transaction);
  const fixed: ReadonlyMap<string, string> | undefined =
    allowance && fixedOptions(allowance.profile, allowance.files.at(0));
  const whose = fixed?.get(key);
  if (!whose) return control;
  const isSet = valueAt(transaction.tree, ['options', key]) !== undefined;
  return html`<fieldset class="fixed-option" ?disabled=${!isSet}>
    ${control}<small>Fixed by ${whose}.</small>
  </fieldset>`;
}
