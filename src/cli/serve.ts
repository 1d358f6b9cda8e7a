import type { Settings } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { keepMallocSmall } from '../host/libc.js';
import type { Agent } from '../metrics/agent.js';
import { preparePush, type Push } from '../otlp/prepare.js';
import { telemetryPathFlag } from '../server/flags.js';
import { WebServer } from '../server/web-server.js';
import { statusRoute } from '../status/route.js';
import { VERSION } from '../version.js';
import { createAgent } from './create-agent.js';
import { lackingCollectors } from '../flags/node-exporter.js';
import { print } from './output.js';
import { prepareSharing, type Sharing } from './sharing.js';

interface Outputs {
  readonly agent: Agent;
  readonly server: WebServer;
  readonly push: Push | undefined;
  readonly sspServer: Sharing['sspServer'];
}

/** Checks every setting and every file that they name. It opens no port and sends nothing. */
async function prepare(settings: Settings): Promise<Outputs> {
  const agent = createAgent(settings);
  const push = await preparePush(agent, process.env);
  const { routes, sspServer } = await prepareSharing(agent);
  const links = { Metrics: settings.get(telemetryPathFlag), ...(routes.has('/report') && { Report: '/report' }) };
  const allRoutes = new Map([['/', statusRoute(agent, push, links)], ...routes]);
  const server = new WebServer(agent, allRoutes, lackingCollectors(settings));
  if (!server.isEnabled && push === undefined && sspServer === undefined) {
    throw new UsageError('nothing to do: there is neither an address to listen on nor an OTLP endpoint');
  }
  return { agent, server, push, sspServer };
}

export async function checkConfig(settings: Settings): Promise<void> {
  await prepare(settings);
  await print('The configuration is valid.\n');
}

/** Serves and pushes until SIGTERM or SIGINT. */
export async function serve(settings: Settings): Promise<void> {
  keepMallocSmall();
  const stopSignal = new Promise<NodeJS.Signals>((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve));
  const { agent, server, push, sspServer } = await prepare(settings);
  await server.listen();
  await sspServer?.listen();
  await push?.start();
  agent.logger.info('started', { version: VERSION, collectors: agent.gatherer.collectorNames.length });
  agent.logger.info('stopping', { signal: await stopSignal });
  await Promise.all([server.close(), sspServer?.close(), push?.stop()]);
}
