import { setFlagsFromString } from 'node:v8';
import type { Settings } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { keepMallocSmall } from '../host/libc.js';
import type { Agent } from '../metrics/agent.js';
import { preparePush } from '../otlp/prepare.js';
import type { Push } from '../otlp/push.js';
import { telemetryPathFlag } from '../server/flags.js';
import { WebServer } from '../server/web-server.js';
import { statusRoute } from '../status/route.js';
import { VERSION } from '../version.js';
import { createAgent } from './create-agent.js';
import { lackingCollectors } from '../flags/node-exporter.js';
import { print } from './output.js';
import { reloader } from './reload.js';
import { prepareSharing, type Sharing } from './sharing.js';

interface Outputs {
  readonly agent: Agent;
  readonly server: WebServer;
  readonly push: Push | undefined;
  readonly ssp: Sharing['ssp'];
}

/** Checks every setting and every file that they name. It opens no port and sends nothing. */
async function prepare(settings: Settings): Promise<Outputs> {
  const agent = createAgent(settings);
  const push = await preparePush(agent, process.env);
  const { routes, ssp } = await prepareSharing(agent);
  const links = { Metrics: settings.get(telemetryPathFlag), ...(routes.has('/report') && { Report: '/report' }) };
  const allRoutes = new Map([['/', statusRoute(agent, push, links)], ...routes]);
  const server = new WebServer(agent, allRoutes, lackingCollectors(settings));
  if (!server.isEnabled && push === undefined && ssp === undefined) {
    throw new UsageError('nothing to do: there is neither an address to listen on nor an OTLP endpoint');
  }
  return { agent, server, push, ssp };
}

export async function checkConfig(settings: Settings): Promise<void> {
  await prepare(settings);
  await print('The configuration is valid.\n');
}

/** Serves and pushes until SIGTERM or SIGINT. */
export async function serve(settings: Settings, loadSettings: () => Settings): Promise<void> {
  // Until the files have been read for the first time. The default is to end the process.
  process.on('SIGHUP', () => undefined);
  keepMallocSmall();
  const stopSignal = new Promise<NodeJS.Signals>((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve));
  const { agent, server, push, ssp } = await prepare(settings);
  const reload = reloader(agent, { loadSettings, rereads: ssp ? [ssp.reread] : [], isPushing: push !== undefined });
  process.on('SIGHUP', reload);
  await server.listen();
  await ssp?.server.listen();
  await push?.start();
  // From here on, code that runs once runs at each scrape. At that pace V8 would interpret most of it for hours.
  setFlagsFromString('--always-sparkplug');
  agent.logger.info('started', { version: VERSION, collectors: agent.gatherer.collectorNames.length });
  agent.logger.info('stopping', { signal: await stopSignal });
  await Promise.all([server.close(), ssp?.server.close(), push?.stop()]);
}
