import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { WrongCall } from '../../arguments.ts';

async function askTwice(): Promise<string> {
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  const typed: string[] = [];
  process.stderr.write('New password: ');
  for await (const line of terminal) {
    if (typed.push(line) === 2) break;
    process.stderr.write('\nOnce more: ');
  }
  terminal.close();
  process.stderr.write('\n');
  if (typed.length < 2) throw new WrongCall('No password was given, and nothing has changed.');
  if (typed[0] !== typed[1]) throw new WrongCall('The two passwords differ, and nothing has changed.');
  return typed[0];
}

/** From the keyboard or standard input. An argument would show in the list of processes and the shell's history. */
export async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) return askTwice();
  const password = (await text(process.stdin)).replace(/\r?\n$/, '');
  if (!password || /[\r\n]/.test(password)) throw new WrongCall('Give the password as one line on standard input.');
  return password;
}
