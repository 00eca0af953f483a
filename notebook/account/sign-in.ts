import { html } from 'lit';
import { labelled, textField, valueOf } from '../controls/form.ts';
import { api } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';

/** Resolves once signed in, and rejects if the user gives up. `again` is the user whose login has ended. */
export async function signIn(again?: string): Promise<void> {
  const typed = { name: again ?? '', password: '' };
  const isDone = await formDialog({
    title: 'Sign in',
    submit: 'Sign in',
    body: () =>
      html`<div class="form">
        ${textField('User name', typed.name, (name) => (typed.name = name))}
        ${labelled('Password', html`<input type="password" @input=${(event: Event) => (typed.password = valueOf(event))} />`)}
      </div>`,
    act: () => api.post('login', typed, { quietly: true }),
  });
  if (!isDone) throw new Error('You are not signed in.');
}
