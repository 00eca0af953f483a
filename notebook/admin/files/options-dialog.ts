import { html } from 'lit';
import { type ProfileSettings } from '../../../core/index.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { profileEditor } from '../profiles/profile-editor.ts';
import { change, type Definition } from './definition.ts';

export function optionsDialog(file: Definition): Promise<boolean> {
  let settings: ProfileSettings = file.options ?? {};
  return formDialog({
    title: `Options of ${file.name}`,
    submit: 'Save',
    size: 'wide',
    act: () => change(file, { options: settings }),
    body: ({ redraw }) =>
      html`${profileEditor({ of: 'file', settings, change: (changed) => ((settings = changed), redraw()) })}`,
  });
}
