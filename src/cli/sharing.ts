// /report, /probe and the SSP server. Each is loaded only where it is switched on.
import { UsageError } from '../config/usage-error.js';
import { fileStamp } from '../files/user-file.js';
import type { Agent } from '../metrics/agent.js';
import { targetsFlag } from '../probe/flags.js';
import { reportRouteFlag } from '../report/flags.js';
import type { ServeReport } from '../report/served.js';
import type { Route, Routes } from '../server/route.js';
import type { SspServer } from '../ssp/server.js';
import { sspAddressFlag, sspConfigFlag } from '../flags/sharing.js';
import type { Reread } from './reload.js';

export interface Sharing {
  readonly routes: Routes;
  readonly ssp: { readonly server: SspServer; readonly reread: Reread } | undefined;
}

/** Checks the settings and the files that they name. It opens no port. */
export async function prepareSharing(agent: Agent): Promise<Sharing> {
  const { settings } = agent;
  const sspConfigPath = settings.get(sspConfigFlag);
  if (sspConfigPath === undefined && settings.get(sspAddressFlag) !== undefined) {
    throw new UsageError(`--${sspAddressFlag.name} needs --${sspConfigFlag.name}, which says who may connect`);
  }
  const routes = new Map<string, Route>();
  if (settings.get(targetsFlag).size > 0)
    routes.set('/probe', (await import('../probe/probe-route.js')).probeRoute(agent));
  if (!settings.get(reportRouteFlag) && sspConfigPath === undefined) return { routes, ssp: undefined };

  const serveReport = (await import('../report/served.js')).servedReports(agent);
  if (settings.get(reportRouteFlag))
    routes.set('/report', (await import('../probe/report-route.js')).reportRoute(serveReport));
  return {
    routes,
    ssp: sspConfigPath === undefined ? undefined : await prepareSsp(agent, sspConfigPath, serveReport),
  };
}

async function prepareSsp(
  { settings, logger }: Agent,
  configPath: string,
  serveReport: ServeReport,
): Promise<Sharing['ssp']> {
  const { readServerConfig } = await import('../ssp/server-config.js');
  const config = readServerConfig(configPath);
  const content = (await import('../ssp/content.js')).reportContent(serveReport);
  const address = settings.get(sspAddressFlag) ?? { host: undefined, port: config.port };
  const server = new (await import('../ssp/server.js')).SspServer({ ...address, config, content, logger });
  const reread: Reread = () => {
    const fresh = fileStamp(configPath) === undefined ? config : readServerConfig(configPath);
    const hasMoved = fresh.port !== config.port && settings.get(sspAddressFlag) === undefined;
    return { apply: () => server.configure(fresh), needingRestart: hasMoved ? [`the port in ${configPath}`] : [] };
  };
  return { server, reread };
}
