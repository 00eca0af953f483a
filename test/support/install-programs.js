import { browserOptions } from '../browser/chromium.js';
import { deliveryPrograms } from './delivery-programs.js';
import { postgresqlPrograms } from './postgresql-programs.js';

/** Runs once before all tests, since test files start together and each would install its own. */
export default function installPrograms() {
  browserOptions();
  postgresqlPrograms();
  deliveryPrograms();
}
