import * as z from 'zod';
import { fault, FORBIDDEN, parseFormat } from '../../core/index.ts';
import { queryFault } from '../../datasets/index.ts';
import { databaseSources } from '../databases/connections.ts';
import { type Means } from './errands.ts';
import { BAD_REQUEST } from './form-parts.ts';

/** The reply is held until the query has ended, so that a late fault is still a diagnostic. */
const MAX_REPLY_MIB = 256;

const querySchema = z.strictObject({
  sql: z.string(),
  parameters: z
    .record(z.string(), z.strictObject({ format: z.string().refine(parseFormat), value: z.string().nullable() }))
    .default({}),
  columnsOnly: z.boolean().optional(),
});

function queryOf(body: Uint8Array): z.output<typeof querySchema> {
  try {
    return querySchema.parse(JSON.parse(new TextDecoder().decode(body)));
  } catch {
    throw fault(
      BAD_REQUEST,
      'Send JSON such as {"sql": "SELECT :N", "parameters": {"N": {"format": "N3", "value": "7"}}}.',
    );
  }
}

interface Asking {
  readonly connection: string;
  readonly wants: 'tables' | 'query';
  /** Set if the caller may have only a query's columns, since its records would pass by their profile's limits. */
  readonly whyNoRecords?: string;
}

/** The JSON that lists a connection's tables, or holds a query's result. */
export async function answerOf({ connection, wants, whyNoRecords }: Asking, { body }: Means): Promise<Blob> {
  const query = wants === 'query' ? queryOf(body) : undefined;
  if (query && !query.columnsOnly && whyNoRecords)
    throw fault(FORBIDDEN, `${whyNoRecords} The records of ${connection} are only for reports that the server makes.`);
  const database = await databaseSources().connect(connection);
  if (!query) return new Blob([JSON.stringify({ type: database.type, tables: await database.tables() })]);
  const parts: string[] = [];
  let length = 0;
  await database.run(query, {
    start: (columns) => void parts.push(`{"columns":${JSON.stringify(columns)},"rows":[`),
    add(row) {
      const json = (parts.length > 1 ? ',' : '') + JSON.stringify(row);
      parts.push(json);
      if ((length += json.length) > MAX_REPLY_MIB * 2 ** 20)
        throw queryFault(
          'limit',
          `The result is larger than the limit of ${MAX_REPLY_MIB} MiB. Select fewer records with sql.`,
        );
    },
  });
  return new Blob([`${parts.join('')}]}`]);
}
