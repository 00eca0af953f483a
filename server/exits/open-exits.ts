import { type ExitHost } from '../../core/index.ts';
import { type ExitSettings } from './limits.ts';

/** The host for the operator's settings. Its code is loaded when a notebook first names an exit. */
export function openExits({ exits, ...limits }: ExitSettings): ExitHost | undefined {
  if (exits === undefined) return undefined;
  let opened: ExitHost | undefined;
  return {
    async find(name) {
      opened ??= new (await import('./folder.ts')).ExitFolder(exits, limits);
      return opened.find(name);
    },
    start() {
      if (!opened) throw new Error('A run of exits started before any was found.');
      return opened.start();
    },
  };
}
