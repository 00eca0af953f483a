import { type Caller } from '../../rights/caller.ts';
import { revealSecret } from '../secrets.ts';
import { type Definition } from '../shapes.ts';
import { type Carrier } from './carrier.ts';
import { folderCarrier } from './folder.ts';
import { inboxCarrier } from './inbox.ts';
import { webhookCarrier } from './webhook.ts';

/** It connects to nothing yet. The libraries for mail and printing are loaded only here. */
export async function openCarrier(sender: Caller, definition: Definition): Promise<Carrier> {
  const secret = await revealSecret(sender.store, definition);
  switch (definition.kind) {
    case 'inbox':
      return inboxCarrier(sender, definition);
    case 'folder':
      return folderCarrier(sender.store, definition);
    case 'mail':
      return (await import('./mail.ts')).mailCarrier(definition, secret);
    case 'printer':
      return (await import('./printer.ts')).printerCarrier(definition, secret, sender.actor.name);
    case 'webhook':
      return webhookCarrier(definition, secret, sender.actor.name);
  }
}
