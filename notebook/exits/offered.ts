import { type ExitDescription, FanfoldError } from '../../core/index.ts';
import { hasServer } from '../controls/page-server.ts';
import { askServer } from './ask-server.ts';
import { NO_SERVER } from './page-exits.ts';

export interface OfferedExit extends ExitDescription {
  /** Why it cannot be used. */
  readonly problem?: string;
}

export interface Offered {
  readonly exits: readonly OfferedExit[];
  /** Why there are none. */
  readonly problem?: string;
}

/** The exits that the page's server has now. */
export async function offeredExits(): Promise<Offered> {
  if (!hasServer()) return { exits: [], problem: NO_SERVER };
  try {
    const { enabled, exits } = await askServer<{ enabled: boolean; exits: OfferedExit[] }>('exits');
    if (exits.length) return { exits };
    const problem = enabled
      ? 'The server’s folder of exits has no module yet.'
      : 'This server has no folder of exits. Start it with fanfold serve --exits DIR.';
    return { exits, problem };
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return { exits: [], problem: thrown.message };
    throw thrown;
  }
}
