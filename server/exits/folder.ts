import { resolve } from 'node:path';
import { type ExitDescription, type ExitHost, type ExitRun, FanfoldError, fault } from '../../core/index.ts';
import { DEFAULT_EXIT_LIMITS, type ExitLimits } from './limits.ts';
import { type Reply } from './messages.ts';
import { type ExitModule, exitNames, findModule } from './modules.ts';
import { ExitProcess } from './process.ts';

/** A failure may be mended in a file that the module imports, so it is believed only for a while. */
const FAILURE_MS = 5000;

/** By file. Without it, every edit in the notebook would start a process for each exit. */
const loaded = new Map<string, { readonly version: string; readonly reply: Promise<Reply> }>();

/** The exits in the operator's folder. */
export class ExitFolder implements ExitHost {
  private readonly path: string;
  private readonly limits: ExitLimits;

  constructor(path: string, { exitSeconds, exitMemory }: Partial<ExitLimits>) {
    this.path = resolve(path);
    this.limits = {
      exitSeconds: exitSeconds ?? DEFAULT_EXIT_LIMITS.exitSeconds,
      exitMemory: exitMemory ?? DEFAULT_EXIT_LIMITS.exitMemory,
    };
  }

  private load(module: ExitModule): Promise<Reply> {
    const version = JSON.stringify([module.version, this.limits]);
    const known = loaded.get(module.file);
    if (known?.version === version) return known.reply;
    const own = new ExitProcess(this.limits, true);
    const reply = own.ask({ module }).then((answer) => {
      own.end();
      if (answer.failure) setTimeout(() => loaded.delete(module.file), FAILURE_MS).unref();
      return answer;
    });
    loaded.set(module.file, { version, reply });
    return reply;
  }

  async find(name: string): Promise<ExitDescription> {
    const module = await findModule(this.path, name);
    const { about, failure } = await this.load(module);
    if (failure) throw fault(failure.code, `The exit ${module.name} ${failure.problem}.`);
    return { name: module.name, ...about };
  }

  /** Every exit. One that cannot be used says why. */
  async list(): Promise<(ExitDescription & { problem?: string })[]> {
    const exits = [];
    for (const name of await exitNames(this.path)) {
      exits.push(
        await this.find(name).catch((thrown) => {
          if (thrown instanceof FanfoldError) return { name, problem: thrown.message };
          throw thrown;
        }),
      );
    }
    return exits;
  }

  start(): ExitRun {
    const modules = new Map<string, ExitModule>();
    const own = new ExitProcess(this.limits);
    return {
      call: async (batch) => {
        const module = modules.get(batch.exit) ?? (await findModule(this.path, batch.exit));
        modules.set(batch.exit, module);
        return own.ask({ module, batch });
      },
      end: () => own.end(),
    };
  }
}
