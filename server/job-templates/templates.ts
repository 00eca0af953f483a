// Job templates: a format, a destination and limits under one name.
import { advice, counted, jobTerms, listed, nearest, type ProfileSettings } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type JobTemplate } from '../jobs/terms.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { defaultProfile, profileFor } from '../users/profiles.ts';
import { checkedDestination } from './destination-keys.ts';
import { type Template, type TemplateBody } from './shapes.ts';

const NAMED_IN_REFUSAL = 5;

async function allTemplates({ db }: Store): Promise<Template[]> {
  const rows = await db.selectFrom('job_templates').selectAll().orderBy('key').execute();
  return rows.map(({ name, definition }) => ({ name, ...(JSON.parse(definition) as TemplateBody as object) }));
}

function among(templates: readonly Template[], name: string): Template | undefined {
  return templates.find((each) => keyOf(each.name) === keyOf(name));
}

export async function listTemplates(caller: Caller): Promise<{ templates: Template[]; default: string | null }> {
  const [templates, { template }] = [await allTemplates(caller.store), jobTerms(await profileFor(caller))];
  return { templates, default: template ? (among(templates, template)?.name ?? template) : null };
}

/** `whose` says where the name comes from, if the caller has not given it. */
export async function showTemplate({ store }: Pick<Caller, 'store'>, name: string, whose = ''): Promise<Template> {
  const templates = await allTemplates(store);
  const [found, names] = [among(templates, name), templates.map((each) => each.name)];
  if (found) return found;
  const message = `There is no job template ${name}${whose}.${advice(nearest(name, names), names)}`;
  throw refused('unknown', 'unknown-template', message);
}

/** The one that is named, else that of the caller's profile, if it has one. */
export async function templateFor(caller: Caller, named?: string): Promise<JobTemplate | undefined> {
  const wanted = named ?? jobTerms(await profileFor(caller)).template;
  if (wanted === null) return undefined;
  const whose = named === undefined ? `, which the profile of ${caller.actor.name} names` : '';
  const { name, format, destination, records, pages, seconds, retries, keepHours } = await showTemplate(
    caller,
    wanted,
    whose,
  );
  const attempts = retries === undefined ? undefined : retries + 1;
  return { name, format, destination, limits: { records, pages }, maxSeconds: seconds, attempts, keepHours };
}

/** Makes or replaces one. Jobs that have been submitted keep the terms that they had. */
export function putTemplate(
  caller: Caller,
  typed: string,
  body: TemplateBody,
  { onlyNew = false } = {},
): Promise<{ template: Template; isNew: boolean }> {
  const { store, rights } = caller;
  rights.needAdministrator();
  return store.write(async () => {
    const old = among(await allTemplates(store), typed);
    if (old && onlyNew) throw refused('conflict', 'name-taken', `There is a job template ${old.name} already.`);
    const name = old?.name ?? checkedName('job template', typed);
    const settings = { ...body, name: undefined, destination: await checkedDestination(caller, body.destination) };
    const definition = JSON.stringify(settings);
    await store.db
      .insertInto('job_templates')
      .values({ name, key: keyOf(name), definition })
      .onConflict((taken) => taken.column('key').doUpdateSet({ definition }))
      .execute();
    await audit(caller, old ? 'job-template.change' : 'job-template.add', name, settings);
    return { template: await showTemplate(caller, name), isNew: !old };
  });
}

async function usesOf(store: Store, name: string): Promise<string[]> {
  const isIt = (template?: string | null): boolean => keyOf(template ?? '') === keyOf(name);
  const users = await store.db.selectFrom('users').select(['name', 'profile']).orderBy('key').execute();
  const schedules = store.db.selectFrom('schedules').select(['owner', 'name', 'definition']).orderBy('key');
  return [
    ...(isIt((await defaultProfile(store)).jobs?.template) ? ['the default profile'] : []),
    ...users
      .filter(({ profile }) => isIt((JSON.parse(profile) as ProfileSettings).jobs?.template))
      .map((user) => `the profile of ${user.name}`),
    ...(await schedules.execute())
      .filter(({ definition }) => isIt((JSON.parse(definition) as { template?: string }).template))
      .map((schedule) => `the schedule ${schedule.owner}/${schedule.name}`),
  ];
}

export function deleteTemplate(caller: Caller, typed: string): Promise<Template> {
  const { store, rights } = caller;
  rights.needAdministrator();
  return store.write(async () => {
    const template = await showTemplate(caller, typed);
    const uses = await usesOf(store, template.name);
    if (uses.length) {
      const more = uses.length > NAMED_IN_REFUSAL ? [counted(uses.length - NAMED_IN_REFUSAL, 'other')] : [];
      const where = listed([...uses.slice(0, NAMED_IN_REFUSAL), ...more], 'and');
      throw refused('conflict', 'in-use', `The job template ${template.name} is named in ${where}.`);
    }
    await store.db.deleteFrom('job_templates').where('name', '=', template.name).execute();
    await audit(caller, 'job-template.delete', template.name);
    return template;
  });
}
