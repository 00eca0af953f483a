// The part of a dialog in which a data file is picked, with its sheet or table.
import { html, nothing } from 'lit';
import { counted } from '../../core/index.ts';
import { type Choice, selectField } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { pickFiles } from '../controls/local-files.ts';
import type { Inspection } from '../engine/user-file-uploads.ts';
import { diagnosticList, failure } from '../team/loaded.ts';
import { type Upload } from './shapes.ts';
import { task } from './tasks.ts';

export class UploadPart {
  upload?: Upload;
  found?: Inspection;
  private thrown: unknown;
  private readonly changed: (found?: Inspection) => void;

  /** `changed` is called when the reading starts, and with what was found. */
  constructor(changed: (found?: Inspection) => void) {
    this.changed = changed;
  }

  async take(upload: Upload): Promise<void> {
    [this.upload, this.found, this.thrown] = [upload, undefined, undefined];
    this.changed();
    const outcome = await task('inspect', upload).then(
      (found) => ({ found }),
      (thrown: unknown) => ({ thrown }),
    );
    if (this.upload !== upload) return;
    Object.assign(this, outcome);
    this.changed(this.found);
  }

  /** The upload, once it has been read. */
  ready(): Upload {
    if (this.upload && this.found?.fields.length) return this.upload;
    throw new Error(this.found ? 'Choose one of its tables.' : 'Choose a data file that can be read.');
  }

  show(): unknown {
    const { upload, found, thrown } = this;
    const pick = async (): Promise<void> => {
      const [file] = await pickFiles(false);
      if (file) await this.take({ file });
    };
    const choice = ([key, values]: [string, readonly string[]]): unknown =>
      upload &&
      selectField(
        key[0].toUpperCase() + key.slice(1),
        found?.chosen[key],
        values.map((value): Choice => [value, value]),
        (value) => this.take({ ...upload, keys: { ...upload.keys, [key]: value } }),
      );
    const state = found
      ? `${counted(found.count, 'record')} · ${counted(found.fields.length, 'field')}`
      : thrown
        ? 'not readable'
        : 'reading…';
    return html`<div class="upload-part">
        <button type="button" @click=${pick}>
          ${icon('file-up')}${upload ? 'Choose another…' : 'Choose a data file…'}
        </button>
        <span role="status">${upload ? html`<b>${upload.file.name}</b> · ${state}` : nothing}</span>
        ${Object.entries(found?.choices ?? {}).map(choice)}
      </div>
      ${failure(thrown)}${diagnosticList(found?.warnings ?? [])}`;
  }
}
