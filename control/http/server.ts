// The board's routes, behind its checks and limits.

import type { AddressInfo } from 'node:net';
import { getSystemErrorMap } from 'node:util';
import fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { InputError } from '../../formats/errors.ts';
import type { Logger } from '../log.ts';
import type { Service, ServiceContext } from '../service.ts';
import { type Access, checkCaller, checkMayChange } from './access.ts';
import { formatListenAddress, type ListenAddress } from './address.ts';
import { limitConnections } from './connections.ts';
import { Lane } from './lane.ts';
import { LIMITS } from './limits.ts';
import { openApiRoute } from './openapi.ts';
import { noRefusals, Refusal, type RefusalCounts, refusalOf } from './refusal.ts';
import type { Call, Kind, Route } from './route.ts';
import { boardRoutes } from './routes.ts';

/** On every reply. The page's own routes may allow it more. */
const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};
const MOST_MESSAGE_CHARACTERS = 1000;

export interface HttpOptions extends Access {
  readonly address: ListenAddress;
  readonly openApiFile: string;
}

export async function startHttp(
  context: ServiceContext,
  options: HttpOptions,
): Promise<Service & { url: string }> {
  const refusals = noRefusals();
  const routes = [...boardRoutes(context, refusals), openApiRoute(options.openApiFile)];
  const app = createApp(routes, options, refusals, context.log);
  try {
    await app.listen(options.address);
  } catch (error) {
    const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0);
    if (!cause) throw error;
    throw new InputError(`cannot listen on ${formatListenAddress(options.address)}: ${cause[1]}`);
  }
  const { address: host, port } = app.server.address() as AddressInfo;
  const url = `http://${formatListenAddress({ host, port })}`;
  context.log.info({ event: 'listening', url }, 'listening');
  return { url, stop: () => app.close() };
}

function createApp(
  routes: readonly Route[],
  access: Access,
  refusals: RefusalCounts,
  log: Logger,
): FastifyInstance {
  const app = fastify({
    bodyLimit: LIMITS.bodyBytes,
    requestTimeout: LIMITS.requestMilliseconds,
    connectionTimeout: LIMITS.idleMilliseconds,
    keepAliveTimeout: LIMITS.idleMilliseconds,
    http: { headersTimeout: LIMITS.requestMilliseconds, connectionsCheckingInterval: 1000 },
    forceCloseConnections: true,
    // No route has a schema, and the compilers would take 4 MB.
    schemaController: {
      compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas },
    },
    frameworkErrors: (error, request, reply) => refuse(error, request, reply),
  });
  // Each pipelined request listens for its connection's end.
  app.server.on('connection', (socket) => socket.setMaxListeners(2 * LIMITS.pipelined));
  limitConnections(app.server, refusals);
  const lanes: Record<Kind, Lane> = {
    watch: new Lane(0.15),
    read: new Lane(0.1),
    change: new Lane(0.5),
  };
  const routeOf = ({ routeOptions }: FastifyRequest): Route | undefined =>
    (routeOptions.config as { route?: Route } | undefined)?.route;
  const kindOf = (request: FastifyRequest): Kind => {
    const kind = routeOf(request)?.kind ?? 'read';
    return typeof kind === 'string' ? kind : kind(request.params as Call['params']);
  };
  let heldBytes = 0;
  let loggedAt = -Infinity;

  /** All that can be refused before the body is read. */
  function admit(request: FastifyRequest, reply: FastifyReply): void {
    const { headers } = request;
    const kind = kindOf(request);
    checkCaller(headers, access);
    if (request.is404) throw new Refusal('unknown', 'no such route; GET /openapi.json lists them');
    if (kind === 'change') checkMayChange(headers, access);
    if (kind === 'watch') return;
    const bytes = headers['transfer-encoding']
      ? LIMITS.bodyBytes
      : Number(headers['content-length'] ?? 0);
    if (bytes > LIMITS.bodyBytes) {
      throw new Refusal('size', `the body is over the limit of ${LIMITS.bodyBytes} bytes`);
    }
    lanes[kind].admit();
    if (request.method === 'GET' || request.method === 'HEAD') return;
    if (heldBytes + bytes > LIMITS.heldBytes)
      throw new Refusal('busy', 'too many bodies are on their way');
    heldBytes += bytes;
    whenOver(request, reply, () => (heldBytes -= bytes));
  }

  function refuse(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
    const refusal = refusalOf(error);
    const { reason, status } = refusal;
    refusal.message = refusal.message.slice(0, MOST_MESSAGE_CHARACTERS);
    refusals[reason]++;
    const route = routeOf(request);
    // A flood must not fill the disk. The URL is left out, since a token may have been put in it.
    if (performance.now() - loggedAt >= (status < 500 ? 1000 : 100)) {
      loggedAt = performance.now();
      const err = reason === 'internal' ? error : undefined;
      log.warn(
        { event: 'refused', reason, route: route?.url, from: request.ip, err },
        refusal.message,
      );
    }
    reply.code(status).headers(HEADERS);
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    if (status === 429) reply.header('retry-after', 1);
    if (route?.refuse && route.type) reply.type(route.type).send(route.refuse(refusal, error));
    else reply.type('application/json').send({ error: refusal.message, reason });
  }

  app.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS);
    admit(request, reply);
    // Readers go by content, so no label is wrong, not even a malformed one.
    delete request.raw.headers['content-type'];
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, async (_: unknown, body: Buffer) =>
    checkMarks(body),
  );
  app.setErrorHandler(refuse);

  for (const route of routes) {
    app.route({
      method: route.method,
      url: route.url,
      config: { route },
      // A HEAD would clear a register, and throw away what it read.
      exposeHeadRoute: typeof route.kind === 'string',
      async handler(request, reply) {
        const { params, query, body = new Uint8Array() } = request;
        const answer = await lanes[kindOf(request)].run(() => {
          if (request.socket.destroyed) throw new Refusal('slow', 'the caller has gone');
          return route.answer({ params, query, body } as Call);
        });
        if (route.policy) reply.header('content-security-policy', route.policy);
        return reply.type(route.type ?? 'application/json').send(answer);
      },
    });
  }
  return app;
}

function noSchemas(): never {
  throw new Error('routes check their own input, and have no schemas');
}

function checkMarks(body: Buffer): Buffer {
  let marks = 0;
  for (const mark of '<=') {
    for (let at = body.indexOf(mark); at >= 0; at = body.indexOf(mark, at + 1)) {
      if (++marks > LIMITS.bodyMarks) {
        throw new Refusal('size', `the body has over ${LIMITS.bodyMarks} tags and attributes`);
      }
    }
  }
  return body;
}

/** A pipelined reply that never gets its turn has no `close` of its own. */
function whenOver({ socket }: FastifyRequest, { raw }: FastifyReply, then: () => void): void {
  function over(): void {
    socket.off('close', over);
    raw.off('close', over);
    then();
  }
  if (socket.destroyed) return then();
  socket.on('close', over);
  raw.on('close', over);
}
