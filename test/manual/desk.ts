// Where a page's examples run: a folder with the package installed, a store of its own, and a server once one is needed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { launch, ROOT, startServer, startWorker } from '../support/command.ts';
import { programNamed } from '../support/other-programs.js';
import { commandsOf, parseCommand } from './shell.ts';

const PACKAGES = ['arquero', 'apache-arrow', '@types/node'];
const SERVER = /http:\/\/127\.0\.0\.1:4132|https:\/\/reports\.example\.com/g;
/** Where a server is told its own address, which it never calls. */
const OWN_ADDRESS = /^(--public-url$|FANFOLD_PUBLIC_URL=)/;

export class Desk {
  /** What the last command or program wrote to standard output, or the last notebook printed. */
  output = '';
  variables = {};
  exported = {};
  #workers = [];

  /** `settings` are the page's. */
  constructor(folder, settings) {
    Object.assign(this, { folder, settings });
    cpSync(join(ROOT, 'test/manual/files'), folder, { recursive: true });
    cpSync(join(ROOT, 'datasets/demo'), join(folder, 'datasets/demo'), { recursive: true });
    mkdirSync(join(folder, 'node_modules/@types'), { recursive: true });
    symlinkSync(ROOT, join(folder, 'node_modules/fanfold'), 'junction');
    for (const name of PACKAGES) {
      symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
    }
    this.write('package.json', '{ "type": "module" }');
    for (const [path, content] of Object.entries(settings.files ?? {})) this.write(path, content);
  }

  write(path, content) {
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    writeFileSync(join(this.folder, path), content);
  }

  read(path) {
    return readFileSync(join(this.folder, path), 'utf8');
  }

  get #options() {
    return { cwd: this.folder, env: { FANFOLD_HOME: join(this.folder, 'home'), ...this.exported } };
  }

  /** The address of the page's server: that of its last `fanfold serve`, or else of one that starts now. */
  async url() {
    this.server ??= await startServer(['--workers', '1', ...(this.settings.serve ?? [])], this.#options);
    return this.server.url;
  }

  /** The text with the page's replacements, and with this server in place of the manual's. */
  async localised(example) {
    let local = example;
    for (const [shown, real] of Object.entries(this.settings.replace ?? {})) {
      if (local.includes(shown)) local = local.replaceAll(shown, typeof real === 'function' ? await real(this) : real);
    }
    const calls = local.match(SERVER) && !/public.url/i.test(local);
    return calls ? local.replace(SERVER, await this.url()) : local;
  }

  /** Runs each command of a script, and gives the last one's output. One that fails is an error. */
  async run(script) {
    for (const line of commandsOf(script)) {
      const { status, stdout, stderr } = await this.attempt(line);
      if (status !== 0) throw new Error(`${line}\nended with status ${status}:\n${stderr}${stdout.slice(0, 2000)}`);
    }
    return this.output;
  }

  /** Runs one command: `{ status, stdout, stderr }`. */
  async attempt(line) {
    const { stages, file, variable } = parseCommand(await this.localised(line), this.variables);
    let ended;
    for (const words of stages) {
      this.#keepLocal(words);
      ended = { status: 0, bytes: Buffer.of(), stderr: '', ...(await this.#start(words, ended?.bytes)) };
      if (ended.status !== 0) break;
    }
    if (file) this.write(file, ended.bytes);
    if (variable) this.variables[variable] = ended.bytes.toString().trim();
    this.output = ended.bytes.toString();
    return { status: ended.status, stdout: this.output, stderr: ended.stderr };
  }

  /** An example must not reach another machine, or a path outside its folder. */
  #keepLocal(words) {
    words.forEach((word, i) => {
      if (OWN_ADDRESS.test(word) || OWN_ADDRESS.test(words[i - 1])) return;
      const host = words[i - 1] === '--host' ? word : /:\/\/(?:[^@/]*@)?([^:/?]*)/.exec(word)?.[1];
      const outside = /^(\w+=)?[/~]/.test(word) && !word.includes(this.folder);
      if (outside || (host !== undefined && !['127.0.0.1', 'localhost'].includes(host))) {
        throw new Error(`${word} is not local. Give the page a replacement for it, or list the command under notRun.`);
      }
    });
  }

  async #start([program, ...args], input) {
    if (program === 'npx' && args[0] === 'fanfold') return this.#start(args, input);
    if (program === 'export' || program.includes('=')) return this.#assign(program, args);
    if (program === 'node') return this.#spawn(process.execPath, args, input);
    if (program === 'curl')
      return this.#spawn(programNamed('curl'), ['-q', '-sS', '--fail', '--noproxy', '*', ...args], input);
    if (program !== 'fanfold') throw new Error(`The tests cannot run ${program}. List the command under notRun.`);
    if (args[0] === 'serve') {
      await this.server?.stop();
      this.server = await startServer([...args.slice(1), '--port', '0'], this.#options);
    } else if (args[0] === 'worker') {
      this.#workers.push(await startWorker([...args.slice(1), '--health-port', '0'], this.#options));
    } else {
      const { child, ended } = launch(args, { ...this.#options, stdio: 'pipe' });
      child.stdin.on('error', () => {}).end(input ?? this.settings.typed);
      return ended;
    }
  }

  #assign(first, rest) {
    for (const word of first === 'export' ? rest : [first, ...rest]) {
      const [, name, value] = /^(\w+)=(.*)$/s.exec(word) ?? [];
      if (!name) throw new Error(`${word} is no assignment. Put export on a line of its own.`);
      this.variables[name] = value;
      if (first === 'export') this.exported[name] = value;
    }
  }

  async #spawn(program, args, input) {
    const { cwd, env } = this.#options;
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, timeout: 120_000 });
    child.stdin.on('error', () => {}).end(input);
    const [bytes, stderr, [status]] = await Promise.all([
      buffer(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    return { status, bytes, stderr };
  }

  async close() {
    await Promise.all([this.server, ...this.#workers].map((started) => started?.stop()));
  }
}
