import { log } from '../operation/log.ts';

const SIGNALS = ['SIGINT', 'SIGTERM'];

export function stopOnSignal({ stop }: { readonly stop: () => Promise<void> }): void {
  const stopOnce = (signal: string): void => {
    // With no listener left, a second signal ends the process at once.
    for (const each of SIGNALS) process.off(each, stopOnce);
    log.info({ signal }, 'stopping');
    void stop().then(() => log.info('stopped'));
  };
  for (const signal of SIGNALS) process.on(signal, stopOnce);
}
