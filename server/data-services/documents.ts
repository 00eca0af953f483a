import { type Run } from '../runs/run-notebook.ts';
import { type Means } from '../workers/errands.ts';
import { type Task } from '../workers/messages.ts';
import { readTask } from '../workers/read-task.ts';
import { clientOf } from './client.ts';
import { type ServicePlace, serviceOf } from './describe.ts';
import { openApiOf } from './openapi.ts';

export type ServiceDocument = 'client' | 'openapi';

export async function documentOf(run: Run, wants: ServiceDocument, place: ServicePlace): Promise<string> {
  const service = await serviceOf(run);
  return wants === 'client' ? clientOf(service, place) : `${JSON.stringify(openApiOf(service, place), null, 2)}\n`;
}

interface Describing extends Pick<ServicePlace, 'server' | 'version'> {
  readonly task: Task;
  readonly wants: ServiceDocument;
}

export async function describeService({ task, wants, ...place }: Describing, means: Means): Promise<Blob> {
  const { library, name: notebook = '' } = { ...task.stored };
  return new Blob([await documentOf(await readTask(task, means), wants, { ...place, library, notebook })]);
}
