import { html, nothing, type TemplateResult } from 'lit';
import { textField } from '../controls/form.ts';
import { iconButton } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { api } from '../team/api.ts';
import { confirmDialog, formDialog } from '../team/form-dialog.ts';
import { moment } from '../team/parts.ts';
import { hasStatus } from '../team/refusal.ts';
import { libraryChanged } from './changed.ts';
import { LibraryPart } from './library-part.ts';

interface Deleted {
  readonly id: string;
  readonly name: string;
  readonly title: string | null;
  readonly deletedAt: string;
  readonly deletedBy: string;
  readonly mayPurge: boolean;
}

/** The notebooks that were deleted from a library, for those who may write to it. */
class LibraryBin extends LibraryPart<Deleted> {
  protected readonly list = 'trash';

  protected override async load(): Promise<Deleted[]> {
    return this.library.mayWrite ? super.load() : [];
  }

  private async restore({ id, name }: Deleted): Promise<void> {
    const restoreAs = (body: object): Promise<void> => api.post(`${this.route(id)}/restore`, body).then(libraryChanged);
    await restoreAs({}).catch((thrown: unknown) => {
      if (!hasStatus(thrown, 409)) throw thrown;
      let other = `${name}-restored`;
      return formDialog({
        title: 'Restore it under another name',
        submit: 'Restore',
        body: () => textField('Name', other, (text) => (other = text), { hint: thrown.message }),
        act: () => restoreAs({ name: other.trim() }),
      });
    });
  }

  private row(deleted: Deleted): TemplateResult {
    const { id, name, title, deletedAt, deletedBy, mayPurge } = deleted;
    const purge = (): unknown =>
      confirmDialog(
        'Delete for good?',
        `This removes ${name}, with all versions and data. It cannot be undone.`,
        'Delete for good',
        () => api.delete(this.route(id)).then(libraryChanged),
      );
    return html`<li>
      <div><b>${title ?? name}</b><span>${name}, deleted by ${deletedBy}</span>${moment(deletedAt)}</div>
      <button
        type="button"
        class="small"
        aria-label="Restore ${name}"
        @click=${() => attempt('restore it', () => this.restore(deleted))}
      >
        Restore
      </button>
      ${iconButton('trash-2', `Delete ${name} for good`, purge, { disabled: !mayPurge })}
    </li>`;
  }

  protected override render(): unknown {
    const bin = (all: readonly Deleted[]): TemplateResult =>
      html`<details class="bin">
        <summary>Bin (${all.length})</summary>
        <ul class="notebooks">
          ${all.map((each) => this.row(each))}
        </ul>
      </details>`;
    return this.items.show((all) => (all.length ? bin(all) : nothing));
  }
}

customElements.define('ff-library-bin', LibraryBin);
