// Decides whether to push. Everything else about push is loaded only after that.
import type { Environment } from '../config/environment.js';
import { parseChoice } from '../config/values.js';
import type { Agent } from '../metrics/agent.js';
import type { Metric } from '../metrics/metric.js';
import { parseBaseEndpoint, parseHttpUrl, publicAddress } from './endpoint.js';
import { endpointFlag } from './flags.js';
import { deliveryMetrics } from './metrics.js';
import type { Push } from './push.js';
import { exporterVariables, strictly, Variables } from './variables.js';

export const pushMetrics: readonly Metric[] = Object.values(deliveryMetrics);

const EXPORTERS = ['otlp', 'none', 'prometheus', 'console', 'logging', 'otlp/stdout'] as const;

/** Checks the settings for push, and sends nothing. Undefined where there is no endpoint, or push is switched off. */
export async function preparePush(agent: Agent, environment: Environment): Promise<Push | undefined> {
  const variables = new Variables(environment, agent.settings, agent.logger);
  const endpoint = variables.orFlag(endpointFlag, exporterVariables('ENDPOINT'), strictly(parseEndpointVariable));
  if (endpoint === undefined) return undefined;
  const variable = disablingVariable(variables);
  if (variable !== undefined) {
    agent.logger.info('push is switched off', { variable, endpoint: publicAddress(endpoint) });
    return undefined;
  }
  const [{ checkSpool, readPushConfig }, { Pusher }] = await Promise.all([
    import('./config.js'),
    import('./pusher.js'),
  ]);
  const config = readPushConfig(endpoint, variables, agent);
  await checkSpool(config);
  return new Pusher(agent, config);
}

function parseEndpointVariable(text: string, name: string): URL {
  return name.includes('_METRICS_') ? parseHttpUrl(text) : parseBaseEndpoint(text);
}

function disablingVariable(variables: Variables): string | undefined {
  const disabled = variables.read(['OTEL_SDK_DISABLED'], (text) => parseChoice(text.toLowerCase(), ['true', 'false']));
  if (disabled === 'true') return 'OTEL_SDK_DISABLED';
  const exporters = variables.read(['OTEL_METRICS_EXPORTER'], (text) =>
    text.split(',').map((name) => parseChoice(name.trim().toLowerCase(), EXPORTERS)),
  );
  const isWanted = exporters === undefined || (exporters.includes('otlp') && !exporters.includes('none'));
  return isWanted ? undefined : 'OTEL_METRICS_EXPORTER';
}
