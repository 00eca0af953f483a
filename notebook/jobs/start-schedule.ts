import { type Address } from '../libraries/shapes.ts';

/** Opens the form of a new schedule. `link` has what the run page's link would. */
export function startSchedule({ library, name }: Address, link = new URLSearchParams()): void {
  location.hash = `#/jobs/schedules/new?${new URLSearchParams([['library', library], ['notebook', name], ...link])}`;
}
