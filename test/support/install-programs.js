import { browserOptions } from '../browser/chromium.js';
import { NEEDS_BUS, programNamed } from './other-programs.js';
import { postgresqlPrograms } from './postgresql-programs.js';

/** Runs once before all tests, since test files start together and each would install its own. */
export default function installPrograms() {
  const others = ['ippeveprinter', 'openssl', 'curl', ...(NEEDS_BUS ? ['dbus-daemon'] : [])];
  for (const install of [browserOptions, postgresqlPrograms, ...others.map((name) => () => programNamed(name))]) {
    try {
      install();
    } catch ({ message }) {
      console.error(`${message} The tests that need it will fail.`);
    }
  }
  process.env.PROGRAMS_INSTALLED = 'true';
}
