import { usableDestination } from '../deliveries/destinations.ts';
import { type Caller } from '../rights/caller.ts';
import { type DestinationKeys } from './shapes.ts';

/** With the name as it is stored. It refuses a destination that the caller may not use. */
export async function checkedDestination(
  caller: Caller,
  given?: string | DestinationKeys,
): Promise<DestinationKeys | undefined> {
  const keys = typeof given === 'string' ? { name: given } : given;
  if (keys?.name === undefined) return keys && Object.keys(keys).length ? keys : undefined;
  return { ...keys, name: (await usableDestination(caller, keys.name)).name };
}
