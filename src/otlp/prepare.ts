// Decides whether to push. Everything else about push is loaded only after that.
import type { Environment } from '../config/environment.js';
import type { Flag } from '../config/flag.js';
import { Settings } from '../config/settings.js';
import { parseChoice } from '../config/values.js';
import { silentLogger } from '../log/logger.js';
import type { Agent } from '../metrics/agent.js';
import type { Metric } from '../metrics/metric.js';
import { parseBaseEndpoint, parseHttpUrl } from './endpoint.js';
import { endpointFlag, otlpFlags } from './flags.js';
import { deliveryMetrics, probeMetric } from './metrics.js';
import type { Push } from './push.js';
import { exporterVariables, readProtocol, strictly, Variables } from './variables.js';

export const pushMetrics: readonly Metric[] = [...Object.values(deliveryMetrics), probeMetric];

const EXPORTERS = ['otlp', 'none', 'prometheus', 'console', 'logging', 'otlp/stdout'] as const;

/** Checks the settings for push, and sends nothing. Undefined where there is no endpoint, or push is switched off. */
export async function preparePush(agent: Agent, environment: Environment): Promise<Push | undefined> {
  const variables = new Variables(environment, agent.settings, agent.logger);
  const variable = disablingVariable(variables);
  if (variable !== undefined) {
    agent.logger.info('push is switched off', { variable });
    return undefined;
  }
  const parse = strictly((text, name) => parseEndpointVariable(text, name, variables));
  const endpoint = variables.orFlag(endpointFlag, exporterVariables('ENDPOINT'), parse);
  if (endpoint === undefined) return undefined;
  const [{ checkSpool, readPushConfig }, { Pusher }] = await Promise.all([
    import('./config.js'),
    import('./pusher.js'),
  ]);
  const config = readPushConfig(endpoint, variables, agent);
  await checkSpool(config);
  return new Pusher(agent, config);
}

/** For gRPC the specification also allows `host:port`, which has TLS unless another variable says otherwise. */
function parseEndpointVariable(text: string, name: string, variables: Variables): URL {
  if (!text.includes('://') && readProtocol(variables) === 'grpc')
    return parseHttpUrl(
      `${variables.read(exporterVariables('INSECURE'), parseBoolean) === true ? 'http' : 'https'}://${text}`,
    );
  return name.includes('_METRICS_') ? parseHttpUrl(text) : parseBaseEndpoint(text);
}

function parseBoolean(text: string): boolean {
  return parseChoice(text.toLowerCase(), ['true', 'false']) === 'true';
}

/** The flags that are not even checked, because the environment has switched push off. */
export function switchedOffFlags(environment: Environment): readonly Flag[] {
  return disablingVariable(new Variables(environment, new Settings(), silentLogger)) === undefined ? [] : otlpFlags;
}

function disablingVariable(variables: Variables): string | undefined {
  if (variables.read(['OTEL_SDK_DISABLED'], parseBoolean) === true) return 'OTEL_SDK_DISABLED';
  const exporters = variables.readList('OTEL_METRICS_EXPORTER', EXPORTERS);
  const isWanted = exporters === undefined || (exporters.includes('otlp') && !exporters.includes('none'));
  return isWanted ? undefined : 'OTEL_METRICS_EXPORTER';
}
