import { once } from 'node:events';
import { createServer as createHttpServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer, type Server, type Socket } from 'node:net';
import { describeError } from '../host/errors.js';
import type { Agent } from '../metrics/agent.js';
import type { Metric } from '../metrics/metric.js';
import { processMetrics, registerProcessMetrics } from '../metrics/process-metrics.js';
import { errorMessage } from '../text/quote.js';
import { Connections, type Connection } from './connections.js';
import {
  disableExporterMetricsFlag,
  HEALTHY_PATH,
  listenAddressFlag,
  READY_PATH,
  systemdSocketFlag,
  telemetryPathFlag,
  webConfigFlag,
} from './flags.js';
import { handlerMetrics, instrumented } from './handler-metrics.js';
import { formatListenAddress, type ListenAddress } from './listen-address.js';
import { metricsRoute } from './metrics-route.js';
import { encode, route, send } from './respond.js';
import { busyReply, textReply, type Reply, type Route, type Routes } from './route.js';
import { readInSlices } from './slices.js';
import { systemdSockets } from './systemd-sockets.js';
import { Gate } from './web-config/gate.js';

export const MAX_HEADER_BYTES = 16 * 1024;
const STOP_GRACE_MILLIS = 2000;
const NO_ROOM = busyReply(503, 'Too many large replies are still being read');

export const serverMetrics: readonly Metric[] = [...processMetrics, ...handlerMetrics];

/** The HTTP side of the agent. Constructing it checks the settings; only `listen` opens a port. */
export class WebServer {
  readonly isEnabled: boolean;
  private readonly addresses: readonly ListenAddress[];
  private readonly routes: Routes;
  private readonly gate: Gate | undefined;
  private readonly listeners: Server[] = [];
  private readonly connections = new Connections();
  private readonly connectionsByStream = new WeakMap<Socket, Connection>();
  /** It never listens: it is handed each connection, after TLS if there is any. `Connections` has the time-outs. */
  private readonly http = createHttpServer({ maxHeaderSize: MAX_HEADER_BYTES, keepAliveTimeout: 0 });
  private isStopping = false;

  /** `lackingCollectors` are those of node_exporter that the operator switched on, and that do not exist here. */
  constructor(
    private readonly agent: Agent,
    extraRoutes: Routes,
    lackingCollectors: readonly string[] = [],
  ) {
    const { settings, own, logger } = agent;
    this.addresses = settings.get(listenAddressFlag).filter((address) => address !== undefined);
    this.isEnabled = this.addresses.length > 0 || settings.get(systemdSocketFlag);
    const configPath = settings.get(webConfigFlag);
    this.gate = configPath === undefined ? undefined : new Gate(configPath, logger);
    const withOwnMetrics = !settings.get(disableExporterMetricsFlag);
    if (withOwnMetrics) registerProcessMetrics(own);
    const metrics = metricsRoute(agent, lackingCollectors);
    this.routes = new Map<string, Route>([
      ...extraRoutes,
      [HEALTHY_PATH, () => textReply(200, 'Healthy')],
      [READY_PATH, () => textReply(200, 'Ready')],
      [settings.get(telemetryPathFlag), withOwnMetrics && this.isEnabled ? instrumented(metrics, own) : metrics],
    ]);
    // Otherwise Node gives no reply to a client that closes its own side after the request, as `nc -N` does.
    Object.assign(this.http, { httpAllowHalfOpen: true });
    this.http.on('request', (request, response) => {
      const connection = this.connectionsByStream.get(request.socket);
      connection?.queue(response, () => this.answer(connection, request, response));
    });
  }

  /** Listens everywhere or nowhere. */
  async listen(): Promise<void> {
    const { settings, logger } = this.agent;
    for (const place of settings.get(systemdSocketFlag) ? systemdSockets(process.env, process.pid) : this.addresses) {
      const listener = createServer({ noDelay: true }, (socket) => this.accept(socket));
      try {
        await once(listener.listen(place), 'listening');
      } catch (error) {
        await this.close();
        const name = 'fd' in place ? `descriptor ${place.fd} from systemd` : formatListenAddress(place);
        throw new Error(`cannot listen on ${name}: ${describeError(error)}`, { cause: error });
      }
      this.listeners.push(listener);
      listener.on('error', (error) => logger.error('cannot accept a connection', { problem: describeError(error) }));
      logger.info('listening', { address: boundAddress(listener), tls: this.gate?.usesTls });
    }
  }

  /** Lets the requests under way finish, for a short while. */
  async close(): Promise<void> {
    this.isStopping = true;
    const closed = this.listeners.splice(0).map((listener) => once(listener.close(), 'close'));
    this.connections.dropIdle();
    const grace = setTimeout(() => this.connections.dropAll(), STOP_GRACE_MILLIS);
    await Promise.all(closed);
    clearTimeout(grace);
    await this.gate?.close();
  }

  private accept(socket: Socket): void {
    const connection = this.connections.add(socket);
    const serve = (stream: Socket): void => {
      // Only now, so that a client that leaves during the handshake is closed at once.
      stream.allowHalfOpen = true;
      connection.stream = stream;
      this.connectionsByStream.set(stream, connection);
      this.http.emit('connection', stream);
      readInSlices(stream);
    };
    if (this.gate === undefined) serve(socket);
    else this.gate.secure(socket, serve);
  }

  private async answer(connection: Connection, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { logger } = this.agent;
    try {
      const routed = (): Promise<Reply> => route(this.routes, request, logger);
      const reply = await (this.gate === undefined ? routed() : this.gate.guard(request, routed));
      if (request.socket.destroyed) return reply.count?.(reply.status);
      // No route takes a body, and one that never ends would otherwise be read for ever.
      const hasBody = 'transfer-encoding' in request.headers || Number(request.headers['content-length']) > 0;
      if (this.isStopping || hasBody) response.setHeader('connection', 'close');
      const encoded = encode(reply, request.headers);
      const sent = connection.reserve(encoded.body) ? encoded : encode(NO_ROOM, request.headers);
      reply.count?.(sent.status);
      send(sent, response);
    } catch (error) {
      logger.error('cannot send a reply', { problem: errorMessage(error) });
      request.socket.destroy();
    }
  }
}

function boundAddress(listener: Server): string {
  const bound = listener.address();
  if (bound === null || typeof bound === 'string') return bound ?? 'unix socket';
  return formatListenAddress({ host: bound.address, port: bound.port });
}
