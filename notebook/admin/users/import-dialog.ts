import { html, nothing, type TemplateResult } from 'lit';
import { type Diagnostic } from '../../../core/index.ts';
import { type Dialog } from '../../controls/dialog.ts';
import { checkbox, textField } from '../../controls/form.ts';
import { pickFiles } from '../../controls/local-files.ts';
import { toast } from '../../controls/toast.ts';
import { api, diagnosticsOf } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { diagnosticList, Loaded } from '../../team/loaded.ts';
import { type Outcomes, preview, tally } from './outcomes.ts';

interface Imported extends Outcomes {
  readonly addedGroups: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

function previewOf(imported: Imported): TemplateResult {
  const groups = imported.addedGroups.join(', ');
  return html`${diagnosticList(imported.warnings)}${groups ? html`<p>New groups: ${groups}.</p>` : nothing}${preview(imported)}`;
}

export function importDialog(dropped?: File): Promise<boolean> {
  const options = { update: false, addGroups: false, sheet: '' };
  /** Each heading that the server did not know, and whether it is to be passed over. */
  const strange = new Map<string, boolean>();
  let [file, redraw] = [dropped, (): void => undefined];
  const send = (dryRun: boolean): Promise<Imported> => {
    if (!file) throw new Error('Choose a file first.');
    const ignore = [...strange].flatMap(([heading, isIgnored]) => (isIgnored ? heading : [])).join('\n');
    return api.post('user-table', file, { query: { ...options, ignore, name: file.name, dryRun } });
  };
  const trial = new Loaded({ requestUpdate: () => redraw() }, () =>
    send(true).catch((thrown: unknown) => {
      for (const { path: [heading] = [] } of diagnosticsOf(thrown))
        if (typeof heading === 'string') strange.set(heading, false);
      throw thrown;
    }),
  );
  const retry = (): unknown => file && trial.reload();
  const choose = async (): Promise<void> => {
    file = (await pickFiles(false)).at(0) ?? file;
    strange.clear();
    retry();
  };
  const body = (dialog: Dialog): TemplateResult => {
    redraw = dialog.redraw;
    return html`<p class="explanation">
        A CSV or xlsx file with the heading <b>name</b>, and any of <b>full name</b>, <b>email</b>,
        <b>administrator</b>, <b>disabled</b>, <b>groups</b>, <b>grants</b>, <b>copy of</b>, and settings such as
        <b>online.records</b>. Every user in it is imported, or none.
      </p>
      <div class="filters import-options">
        <button type="button" @click=${choose}>${file?.name ?? 'Choose a file…'}</button>
        ${/\.xlsx$/i.test(file?.name ?? '') ? textField('Sheet', options.sheet, (text) => ((options.sheet = text), retry()), { whenDone: true }) : nothing}
        ${checkbox('Change users who exist', options.update, (on) => ((options.update = on), retry()))}
        ${checkbox('Add missing groups', options.addGroups, (on) => ((options.addGroups = on), retry()))}
        ${[...strange].map(([heading, is]) => checkbox(`Ignore ${heading}`, is, (on) => (strange.set(heading, on), retry())))}
      </div>
      ${file ? trial.show(previewOf) : nothing}`;
  };
  return formDialog({
    title: 'Import users',
    submit: 'Import',
    size: 'wide',
    body,
    async act() {
      if (trial.isLoading) throw new Error('Wait for the preview.');
      if (trial.error !== undefined) throw new Error('Nothing has been imported. Mend the faults above first.');
      toast(`${tally(await send(false))}.`);
    },
  });
}
