// The page of a server with logins, in a real Chromium.
import { useTeam } from '../support/team.ts';
import { useBrowser } from './page.ts';

/** Chromium logs every refusal as an error, and the pages are there to show refusals. */
const REFUSALS = /^console: Failed to load resource: the server responded with a status of 4\d\d/;

/**
 * `useTeam` with a browser. `team.open(user, '#/admin/users')` gives the steps of a tab in a fresh profile, signed in
 * as that user, or as nobody if it is undefined. Further options are those of `useBrowser`'s `open`.
 */
export function useTeamBrowser(options) {
  const team = useTeam(options);
  const browser = useBrowser(team);
  team.open = async (user, address = '#/', { expected, prepare, ...more } = {}) => {
    return browser.open({
      url: `${team.url}/${address}`,
      expected: expected ? new RegExp(`${REFUSALS.source}|${expected.source}`) : REFUSALS,
      async prepare(context) {
        if (user) await team.signIn(context, user);
        await prepare?.(context);
      },
      ...more,
    });
  };
  return team;
}
