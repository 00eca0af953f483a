// What the page offers under its user's profile. The engine refuses the same, whatever the page does.
import { type Allowance, type Destination, type Mode, whyAnyForbidden } from '../../core/index.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { type Session } from '../session/session.ts';

/** With the levels of the transaction's files, once it has been planned. */
export function allowanceOf({ runner }: Session, { index }: Pick<DraftTransaction, 'index'>): Allowance | undefined {
  const { profile } = runner.user;
  return profile && { profile, files: runner.outcomes[index]?.levels ?? [] };
}

/** Why some of these are not allowed; undefined if all are. */
export function whyNot(
  session: Session,
  transaction: Pick<DraftTransaction, 'index'>,
  ...wanted: (Mode | Destination | undefined)[]
): string | undefined {
  const allowance = allowanceOf(session, transaction);
  return (
    allowance &&
    whyAnyForbidden(
      allowance,
      wanted.filter((each) => each !== undefined),
    )
  );
}

/** For a command that can be typed although it is not offered: says why, and returns true, if it is not allowed. */
export function turnedDown(...asked: Parameters<typeof whyNot>): boolean {
  const why = whyNot(...asked);
  if (why) toast(why);
  return why !== undefined;
}
