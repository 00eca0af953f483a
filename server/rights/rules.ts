// The rule of each route. Its name goes into the OpenAPI document as x-rule.
import { type Scope } from './actor.ts';
import { type FileRight, type NotebookAct, type Rights, SAMPLES } from './rights.ts';
import { type UserFileAct } from './user-file-rights.ts';

/** The parameters of a route's path. */
type Params = Readonly<Record<string, string>>;

export interface Rule {
  readonly name: string;
  /** Throws if the user may not. */
  readonly check: (rights: Rights, params: Params) => unknown;
}

/** Needs no login. */
export const ANYONE = { name: 'anyone' } as const;

/** Any user, and any token. */
export const SIGNED_IN: Rule = { name: 'signed in', check: () => undefined };

/** Any user, but no token. */
export const PERSON: Rule = { name: 'signed in, without a token', check: (rights) => rights.needPerson() };

export const ADMINISTRATOR: Rule = { name: 'administrator', check: (rights) => rights.needAdministrator() };

/** For what can set passwords, as loading a backup does. */
export const ADMINISTRATOR_IN_PERSON: Rule = {
  name: 'administrator, without a token',
  check(rights) {
    rights.needAdministrator();
    rights.needPerson();
  },
};

/** So that a monitor needs no token that could change anything. */
export const METRICS: Rule = {
  name: 'administrator, or scope metrics',
  check: (rights) => rights.needAdministrator('metrics'),
};

/** Any user, and a token with one of the scopes. The service shows them only what is theirs to see. */
export function scope(...scopes: Scope[]): Rule {
  return { name: `scope ${scopes.join(' or ')}`, check: (rights) => rights.needScope(...scopes) };
}

/** Work on what the request itself brings, outside any library. */
export const RUNS_OWN: Rule = {
  name: 'scope run, outside libraries',
  check(rights) {
    rights.needScope('run');
    rights.needAllLibraries();
  },
};

/** For a run that changes records. The rights on their file are asked for when it is opened. */
export function writing(rule: Rule): Rule {
  return {
    name: `${rule.name}, with scope write`,
    check(rights, params) {
      rights.needScope('write');
      return rule.check(rights, params);
    },
  };
}

/** For a path with `{library}`. */
export function library(act: 'read' | 'write'): Rule {
  return {
    name: `${act} the library`,
    check(rights, params) {
      rights.needScope(act);
      return rights.library(params.library, act);
    },
  };
}

/** For a path with `{library}` and `{name}`. */
export function notebook(act: NotebookAct): Rule {
  return {
    name: `${act} the notebook`,
    async check(rights, params) {
      rights.needScope(act === 'own' ? 'write' : act);
      const mayBeSample = act === 'run' || act === 'read';
      if (mayBeSample && (await rights.library(params.library, 'read')) === SAMPLES) return;
      await rights.notebook(params.library, params.name, act);
    },
  };
}

/** The library that the copy goes to is in the body, so the service asks about it. */
export const COPY_NOTEBOOK: Rule = {
  name: 'read the notebook, with scope write',
  check(rights, params) {
    rights.needScope('write');
    return notebook('read').check(rights, params);
  },
};

/** For what tells of a notebook without giving its text, which a token needs to run it or to change it. */
export const NOTEBOOK_LABEL: Rule = {
  name: 'run the notebook, with scope run, read or write',
  async check(rights, params) {
    rights.needScope('run', 'read', 'write');
    if ((await rights.library(params.library, 'read')) !== SAMPLES)
      await rights.notebook(params.library, params.name, 'run');
  },
};

/** For a path with the `{name}` of a shared file. */
export function sharedFile(right: FileRight): Rule {
  return {
    name: `right ${right} on the shared file`,
    check(rights, params) {
      rights.needScope(right === 'R' ? 'read' : 'write');
      rights.needAllLibraries();
      return rights.file(params.name, right);
    },
  };
}

/** The kind of change is in the body, so the service asks for its right. */
export const CHANGE_SHARED_FILE: Rule = {
  name: 'right R on the shared file, with scope write',
  check(rights, params) {
    rights.needScope('write');
    return sharedFile('R').check(rights, params);
  },
};

/** For a path with the `{name}` of a connection. */
export const CONNECTION: Rule = {
  name: 'SQL on the connection',
  check(rights, params) {
    RUNS_OWN.check(rights, params);
    return rights.connection(params.name);
  },
};

/** For user files, which belong to no library. */
export function userFiles(needed: Scope): Rule {
  return {
    name: `scope ${needed}, outside libraries`,
    check(rights) {
      rights.needScope(needed);
      rights.needAllLibraries();
    },
  };
}

/** For a path with the `{owner}` and the `{name}` of a user file. */
export function userFile(act: UserFileAct, needed: 'read' | 'write'): Rule {
  return {
    name: `${act === 'own' ? 'own' : `right ${act} on`} the user file, with scope ${needed}`,
    check(rights, params) {
      userFiles(needed).check(rights, params);
      return rights.userFiles.file(`${params.owner}/${params.name}`, act);
    },
  };
}

/** For a path with the `{owner}` and the `{name}` of a user file that need not exist yet. */
export const NEW_USER_FILE: Rule = {
  name: 'be the owner, or have the right A on the user file, with scope write',
  async check(rights, params) {
    const name = `${params.owner}/${params.name}`;
    userFiles('write').check(rights, params);
    if (!rights.userFiles.address(name).isMine) await rights.userFiles.file(name, 'A');
  },
};

/** For a path with the `{id}` of a job. */
export const JOB: Rule = {
  name: 'own the job, with scope run, or be an administrator',
  check(rights, params) {
    rights.needScope('run', 'admin');
    return rights.jobs.job(params.id);
  },
};
