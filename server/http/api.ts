import { OpenAPIHono, type RouteConfig, z } from '@hono/zod-openapi';
import { type Context } from 'hono';
import { type Caller, callerOf } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type ANYONE, type Rule } from '../rights/rules.ts';
import { identify } from '../sign-in/identify.ts';
import { json, refusal } from './openapi.ts';
import { type BodyReader } from './read-body.ts';
import { readJson, readQuery } from './read-request.ts';
import { type Services } from './services.ts';

type Parsed<S> = S extends z.ZodType ? z.output<S> : undefined;

interface Route<R, Q, B> extends Pick<
  RouteConfig,
  'summary' | 'description' | 'parameters' | 'requestBody' | 'responses'
> {
  readonly method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** With parameters as `{name}`. */
  readonly path: string;
  readonly id: string;
  readonly rule: R;
  /** Any other parameter is refused. A handler that reads the query itself describes it in `parameters`. */
  readonly query?: Q;
  /** JSON. A handler that reads the body itself describes it in `requestBody`. */
  readonly body?: B;
}

export interface Call<Q = undefined, B = undefined> {
  readonly context: Context;
  readonly params: Readonly<Record<string, string>>;
  readonly query: Parsed<Q>;
  readonly body: Parsed<B>;
}

/** An object is sent as JSON with status 200, and nothing as 204. */
type Answer = Response | object | void;
type Handler<C> = (call: C) => Answer | Promise<Answer>;
type Query = z.ZodObject | undefined;
type Body = z.ZodType | undefined;

declare module 'hono' {
  interface ContextVariableMap {
    /** For the logs: who asked, and the route's path as the OpenAPI document has it. */
    caller?: Caller;
    route?: string;
  }
}

const REFUSALS = {
  401: refusal('The server has logins, and the request has no valid login or token.'),
  403: refusal('The user or the token may not do this, or the Host or the Origin is foreign.'),
};

/** The only way to add a route, so that each has a rule, and it is checked before anything of the request is read. */
export class Api {
  readonly app = new OpenAPIHono();
  readonly services: Services;
  private readonly jsonBodies: BodyReader;

  constructor(services: Services, jsonBodies: BodyReader) {
    this.services = services;
    this.jsonBodies = jsonBodies;
  }

  route<Q extends Query = undefined, B extends Body = undefined>(
    route: Route<Rule, Q, B>,
    handler: Handler<Call<Q, B> & { readonly caller: Caller }>,
  ): void {
    this.add({ ...route, responses: { ...REFUSALS, ...route.responses } }, async (context) => {
      const caller = await this.caller(context);
      if (!caller)
        throw refused('signed-out', 'signed-out', 'Sign in, or send a token as Authorization: Bearer TOKEN.');
      await route.rule.check(caller.rights, context.req.param());
      return handler({ ...(await this.read(route, context)), caller });
    });
  }

  /** A route that needs no login. */
  open<Q extends Query = undefined, B extends Body = undefined>(
    route: Route<typeof ANYONE, Q, B>,
    handler: Handler<Call<Q, B>>,
  ): void {
    this.add(route, async (context) => handler(await this.read(route, context)));
  }

  async caller(context: Context): Promise<Caller | undefined> {
    const actor = await identify(context, this.services);
    const caller = actor && callerOf(this.services.store, actor, this.services.addressOf(context));
    context.set('caller', caller);
    return caller;
  }

  private async read<Q extends Query, B extends Body>(
    route: Route<unknown, Q, B>,
    context: Context,
  ): Promise<Call<Q, B>> {
    const query = route.query && readQuery(context, route.query);
    const body = route.body && (await readJson(context, route.body, this.jsonBodies));
    return { context, params: context.req.param(), query: query as Parsed<Q>, body: body as Parsed<B> };
  }

  private add(
    { id, rule, query, body, ...route }: Route<{ name: string }, Query, Body>,
    answer: (context: Context) => Promise<Answer>,
  ): void {
    const names = [...route.path.matchAll(/\{(\w+)\}/g)].map(([, name]) => [name, z.string()] as const);
    this.app.openAPIRegistry.registerPath({
      ...route,
      operationId: id,
      'x-rule': rule.name,
      ...(!('check' in rule) && { security: [] }),
      request: {
        params: z.object(Object.fromEntries(names)),
        query,
        body: body && { ...json('JSON.', body), required: true },
      },
      responses: {
        ...((query ?? body) && { 400: refusal('The query or the body is malformed.') }),
        ...route.responses,
      },
    });
    this.app.on(route.method, route.path.replace(/\{(\w+)\}/g, ':$1'), async (context: Context) => {
      context.set('route', route.path);
      const given = await answer(context);
      const response = given instanceof Response ? given : given ? context.json(given) : context.body(null, 204);
      if (!response.headers.has('Cache-Control')) response.headers.set('Cache-Control', 'no-store');
      return response;
    });
  }
}
