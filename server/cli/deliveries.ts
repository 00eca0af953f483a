import { type Command, Option } from 'commander';
import { listDeliveries } from '../deliveries/records.ts';
import { type Delivery, deliverySchema } from '../deliveries/shapes.ts';
import { listFormat, type ListFlags, printList } from './admin/listing.ts';
import { withUser } from './user-files/with-user.ts';

export function addDeliveriesCommand(jobs: Command): void {
  jobs
    .command('deliveries <id>')
    .description("list what has become of each of a job's documents, for each recipient")
    .addOption(new Option('--status <STATUS>', 'only those').choices(deliverySchema.shape.status.options))
    .addOption(listFormat())
    .action(async (id: string, flags: ListFlags & Partial<Pick<Delivery, 'status'>>, command: Command) =>
      printList(
        (await withUser(command, (caller) => listDeliveries(caller, id, flags))).deliveries,
        {
          Document: (each) => each.document,
          File: (each) => each.fileName,
          To: (each) => each.recipient ?? each.destination,
          Status: (each) => each.status,
          Attempts: (each) => each.attempts,
          Detail: (each) => each.detail,
        },
        flags,
      ),
    );
}
