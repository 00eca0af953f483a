import { type Command } from 'commander';
import { spareStore } from '../spare-store.ts';
import { addApplicationCommands } from './libraries/applications.ts';
import { addDriftCommand } from './libraries/drift.ts';
import { addLibraryCommands } from './libraries/libraries.ts';
import { addNotebookCommands } from './libraries/notebooks.ts';
import { addFileCommands } from './files/files.ts';
import { addConnectionCommands, addGrantCommands } from './files/grants.ts';
import { addDestinationCommands } from './destinations.ts';
import { addJobTemplateCommands } from './job-templates.ts';
import { addLogCommands } from './logs.ts';
import { addSiteCommands } from './site.ts';
import { backupCommands } from './backups.ts';
import { addSignInCommands } from './sign-in/commands.ts';
import { addGroupCommands } from './groups.ts';
import { addProfileCommands } from './profile.ts';
import { addUserFileAdminCommands } from './user-files.ts';
import { addUserCommands } from './users.ts';

/** Each adds a group of commands. */
const GROUPS: readonly ((admin: Command) => void)[] = [
  // Users
  addUserCommands,
  addGroupCommands,
  addProfileCommands,
  addSignInCommands,

  // Libraries and files
  addLibraryCommands,
  addNotebookCommands,
  addApplicationCommands,
  addDriftCommand,
  addFileCommands,
  addGrantCommands,
  addConnectionCommands,
  addUserFileAdminCommands,

  // The site
  addDestinationCommands,
  addSiteCommands,
  addJobTemplateCommands,
  addLogCommands,
  backupCommands,
];

export function addAdminCommands(admin: Command): void {
  admin
    .option('--home <DIR>', 'the folder of the store (default: FANFOLD_HOME, else ~/.fanfold)')
    .option('--database <URL>', 'a PostgreSQL that holds the store instead (default: FANFOLD_DATABASE)')
    .configureHelp({ showGlobalOptions: true })
    .hook('preAction', (_admin, command) => spareStore(command.opts<{ output?: string }>().output, admin.opts()));
  for (const add of GROUPS) add(admin);
}
