import { fileCellId } from '../cells/kinds.ts';
import { addTransaction, EMPTY_NOTEBOOK, freeName, titleFrom } from '../document/additions.ts';
import { draftOfTree } from '../document/draft.ts';
import { edited, set } from '../document/edits.ts';
import { allowedPreferences } from '../profiles/new-options.ts';
import { Session } from '../session/session.ts';
import { newId } from '../store/database.ts';
import { placeOf } from '../team/place.ts';
import { meantBy, ownName } from './shapes.ts';
import { MAINTENANCE_STARTS } from './starts.ts';
import { listing } from './tasks.ts';

const LOG_FIELDS = ['WHEN', 'USER', 'ACTION', 'CHANGE', 'RECORD', 'FIELD', 'BEFORE', 'AFTER'];

/** The notebook that an address such as `#/start/add/PRICES` names. */
export async function openStart(rest: string): Promise<Session> {
  const [kind, wanted = ''] = placeOf(`#/${rest}`).parts;
  const [isLog, isMaintenance] = [kind === 'log', Object.hasOwn(MAINTENANCE_STARTS, kind)];
  const file = meantBy(wanted, (await listing()).files);
  if (!file) throw new Error(`There is no user file ${wanted}.`);
  const own = ownName(file.name);
  const name = freeName(isLog ? `${own}-LOG` : own, []);
  const logged = LOG_FIELDS.filter((field) => field !== 'USER' || file.home === 'server');
  const fields = isLog ? logged : file.fields.map((field) => field.name);
  const words = titleFrom(own.toLowerCase());
  const title = isMaintenance ? `${words}: ${kind.replace(/-.*/, '')} records` : isLog ? `${words}: log` : words;
  const maintaining = [
    set(['transactions', 0, 'name'], kind.replace(/-.*/, '').toUpperCase()),
    set(['transactions', 0, 'maintenance'], kind),
    set(['transactions', 0, 'log'], true),
  ];
  const text = edited(EMPTY_NOTEBOOK, [
    set(['title'], title),
    set(['files', name], { userFile: file.name, log: isLog || undefined }),
    addTransaction(draftOfTree(undefined), name, fields, allowedPreferences()),
    ...(isMaintenance ? maintaining : []),
  ]);
  const arrangement = { folded: { [fileCellId(name)]: true } };
  return new Session({ text, data: {}, id: newId(), revision: 0, arrangement });
}
