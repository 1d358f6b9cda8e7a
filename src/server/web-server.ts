import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describeError } from '../host/errors.js';
import type { Agent } from '../metrics/agent.js';
import type { Metric } from '../metrics/metric.js';
import { processMetrics, registerProcessMetrics } from '../metrics/process-metrics.js';
import { listenAddressFlag, telemetryPathFlag } from './flags.js';
import { formatListenAddress, type ListenAddress } from './listen-address.js';
import { metricsRoute } from './metrics-route.js';
import { route, send } from './respond.js';
import { textReply, type Route, type Routes } from './route.js';

const HEADERS_TIMEOUT_MILLIS = 10_000;
/** Longer than the usual scrape intervals, so that Prometheus keeps its connection. */
const IDLE_TIMEOUT_MILLIS = 130_000;
const STOP_GRACE_MILLIS = 2000;

export const serverMetrics: readonly Metric[] = processMetrics;

/** The HTTP side of the agent. Constructing it checks the settings; only `listen` opens a port. */
export class WebServer {
  readonly isEnabled: boolean;
  private readonly addresses: readonly ListenAddress[];
  private readonly routes: Routes;
  private readonly servers: Server[] = [];

  constructor(
    private readonly agent: Agent,
    extraRoutes: Routes,
  ) {
    this.addresses = agent.settings.get(listenAddressFlag).filter((address) => address !== undefined);
    this.isEnabled = this.addresses.length > 0;
    registerProcessMetrics(agent.own);
    this.routes = new Map<string, Route>([
      ...extraRoutes,
      ['/-/healthy', () => textReply(200, 'Healthy')],
      ['/-/ready', () => textReply(200, 'Ready')],
      [agent.settings.get(telemetryPathFlag), metricsRoute(agent)],
    ]);
  }

  async listen(): Promise<void> {
    for (const address of this.addresses) {
      const server = this.createServer();
      try {
        await once(server.listen(address), 'listening');
      } catch (error) {
        throw new Error(`cannot listen on ${formatListenAddress(address)}: ${describeError(error)}`, { cause: error });
      }
      this.servers.push(server);
      server.on('error', (error) => {
        this.agent.logger.error('cannot accept a connection', { problem: describeError(error) });
      });
      const { address: host, port } = server.address() as AddressInfo;
      this.agent.logger.info('listening', { address: formatListenAddress({ host, port }) });
    }
  }

  /** Lets the requests under way finish, for a short while. */
  async close(): Promise<void> {
    const grace = setTimeout(() => {
      for (const server of this.servers) server.closeAllConnections();
    }, STOP_GRACE_MILLIS);
    await Promise.all(this.servers.map((server) => once(server.close(), 'close')));
    clearTimeout(grace);
  }

  private createServer(): Server {
    const server = createServer({
      headersTimeout: HEADERS_TIMEOUT_MILLIS,
      requestTimeout: HEADERS_TIMEOUT_MILLIS,
      connectionsCheckingInterval: HEADERS_TIMEOUT_MILLIS / 2,
      keepAliveTimeout: IDLE_TIMEOUT_MILLIS,
    });
    server.timeout = IDLE_TIMEOUT_MILLIS;
    return server.on('request', (request, response) => {
      void route(this.routes, request, this.agent.logger).then((reply) => {
        if (!server.listening) response.setHeader('connection', 'close');
        send(reply, request, response);
      });
    });
  }
}
