import { log } from '../operation/log.ts';

/** Windows has no SIGTERM to catch. SIGBREAK is its Ctrl+Break, which service managers send. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGBREAK'];

export function stopOnSignal({ stop }: { readonly stop: () => Promise<void> }): void {
  const stopOnce = (signal: string): void => {
    // With no listener left, a second signal ends the process at once.
    for (const each of SIGNALS) process.off(each, stopOnce);
    log.info({ signal }, 'stopping');
    void stop().then(() => log.info('stopped'));
  };
  for (const signal of SIGNALS) process.on(signal, stopOnce);
}
