import * as z from 'zod';
import { type Api } from '../../http/api.ts';
import { json, refusal } from '../../http/openapi.ts';
import { JOB } from '../../rights/rules.ts';
import { listDeliveries } from '../records.ts';
import { deliverySchema } from '../shapes.ts';

export function deliveryRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: '/api/v1/jobs/{id}/deliveries',
      id: 'listDeliveries',
      summary: "What has become of each of a job's documents, for each recipient",
      rule: JOB,
      query: z.object({
        status: deliverySchema.shape.status.optional(),
        limit: z.coerce.number().int().min(0).max(10_000).default(1000),
        offset: z.coerce.number().int().min(0).optional(),
      }),
      responses: {
        200: json('In the order of the documents.', z.object({ total: z.int(), deliveries: z.array(deliverySchema) })),
        404: refusal("There is no such job, or it is another user's."),
      },
    },
    ({ caller, params, query }) => listDeliveries(caller, params.id, query),
  );
}
