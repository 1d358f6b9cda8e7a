import type { Settings } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import type { Agent } from '../metrics/agent.js';
import { preparePush, type Push } from '../otlp/prepare.js';
import { telemetryPathFlag } from '../server/flags.js';
import type { Route } from '../server/route.js';
import { WebServer } from '../server/web-server.js';
import { escapeHtml } from '../text/html.js';
import { NAME, VERSION } from '../version.js';
import { createAgent } from './create-agent.js';
import { print } from './output.js';

/** Checks every setting and every file that they name. It opens no port and sends nothing. */
async function prepare(settings: Settings): Promise<{ agent: Agent; server: WebServer; push: Push | undefined }> {
  const agent = createAgent(settings);
  const push = await preparePush(agent, process.env);
  const server = new WebServer(agent, new Map([['/', landingPage(settings.get(telemetryPathFlag))]]));
  if (!server.isEnabled && push === undefined) {
    throw new UsageError('nothing to do: there is neither an address to listen on nor an OTLP endpoint');
  }
  return { agent, server, push };
}

function landingPage(metricsPath: string): Route {
  const body = `<!doctype html><title>${NAME}</title><h1>${NAME}</h1><a href="${escapeHtml(metricsPath)}">Metrics</a>\n`;
  return () => ({ status: 200, headers: { 'content-type': 'text/html; charset=utf-8' }, body });
}

export async function checkConfig(settings: Settings): Promise<void> {
  await prepare(settings);
  await print('The configuration is valid.\n');
}

/** Serves and pushes until SIGTERM or SIGINT. */
export async function serve(settings: Settings): Promise<void> {
  const stopSignal = new Promise<NodeJS.Signals>((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve));
  const { agent, server, push } = await prepare(settings);
  await server.listen();
  await push?.start();
  agent.logger.info('started', { version: VERSION, collectors: agent.gatherer.collectorNames.length });
  agent.logger.info('stopping', { signal: await stopSignal });
  await Promise.all([server.close(), push?.stop()]);
}
