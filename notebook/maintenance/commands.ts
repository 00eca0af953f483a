import { MAINTENANCE_KINDS, type MaintenanceKind } from '../../core/index.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction } from '../document/draft.ts';
import type { Command } from '../help/commands.ts';
import { turnedDown } from '../profiles/allowed.ts';
import { type Session } from '../session/session.ts';
import { changedBy, KIND_WORDS, kindOf, setKind } from './definition.ts';
import { goToForm } from './maintenance-cell.ts';

export function maintenanceCommands(session: Session, transaction: DraftTransaction): Command[] {
  const become = (kind: MaintenanceKind) => (): unknown => {
    if (kindOf(transaction) === kind) return goToForm(session, transaction);
    if (!changedBy(session, transaction))
      return toast(
        `Only a user file or a shared table can be changed. Keep ${transaction.keys.file ?? 'the data'} as a user file first.`,
      );
    if (turnedDown(session, transaction, 'maintenance')) return undefined;
    setKind(session, transaction, kind);
    return goToForm(session, transaction);
  };
  const own = [
    { title: 'Review the change', run: async () => (await goToForm(session, transaction))?.review() },
    { title: 'Make it a report again', run: () => setKind(session, transaction) },
  ];
  return [
    ...MAINTENANCE_KINDS.map((kind) => ({ title: KIND_WORDS[kind].title, run: become(kind) })),
    ...(kindOf(transaction) ? own : []),
  ].map((command) => ({ ...command, names: [] }));
}
