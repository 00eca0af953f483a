import { type DataFile } from '../../core/index.ts';
import { remembering } from '../../datasets/index.ts';
import { type Home, plainName } from '../user-files/shapes.ts';
import { FILES_AT, locate } from './homes.ts';

interface Kept {
  readonly name: string;
  readonly home: Home;
  readonly revision: string;
  readonly file?: DataFile;
}

/** The user files of a notebook, wherever they are. One that has the same revision is not fetched or decoded again. */
export class PageUserFiles {
  private readonly kept = new Map<string, Kept>();
  private readonly hasServer: () => boolean;

  constructor(hasServer: () => boolean) {
    this.hasServer = hasServer;
  }

  readonly open = (name: string): Promise<DataFile> => this.read(name, 'open');
  readonly openLog = (name: string): Promise<DataFile> => this.read(name, 'openLog');

  private async read(name: string, how: 'open' | 'openLog'): Promise<DataFile> {
    const key = `${how} ${name}`;
    const found = await locate(plainName(name), this.hasServer());
    // The place that has no such file says so, and suggests another name.
    const home = found?.home ?? (this.hasServer() ? 'server' : 'browser');
    const [known, revision = ''] = [this.kept.get(key), found?.info.revision];
    if (known?.file && known.revision === revision && found?.info.status === 'in-use') return known.file;
    this.kept.set(key, { name, home, revision });
    const file = remembering(await FILES_AT[home][how](plainName(name)));
    if (this.kept.get(key)?.revision === revision) this.kept.set(key, { name, home, revision, file });
    return file;
  }

  homeOf(name: string): Home | undefined {
    return [...this.kept.values()].find((each) => each.name === name && each.revision)?.home;
  }

  keepOnly(names: readonly (string | undefined)[]): void {
    for (const [key, { name }] of this.kept) if (!names.includes(name)) this.kept.delete(key);
  }

  /** The files that have changed since they were read. */
  async outdated(): Promise<string[]> {
    const check = async ({ name, revision }: Kept): Promise<string[]> =>
      locate(plainName(name), this.hasServer()).then(
        (found) => ((found?.info.revision ?? '') === revision ? [] : [name]),
        () => [],
      );
    return [...new Set((await Promise.all([...this.kept.values()].map(check))).flat())];
  }
}
