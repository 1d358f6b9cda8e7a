import type { Flag } from '../config/flag.js';
import { blaming, UsageError } from '../config/usage-error.js';
import { parseChoice, parseInteger } from '../config/values.js';
import { describeError } from '../host/errors.js';
import type { Agent } from '../metrics/agent.js';
import { readDetectors, type Detector } from './detectors.js';
import type { Protocol } from './endpoint.js';
import * as flags from './flags.js';
import type { ProcessOptions } from './processes.js';
import { checkDirectory } from './spool/directory.js';
import type { Temporality } from './timeline.js';
import type { ConnectionOptions } from './transport/connection.js';
import { headerSource, parseHeaderVariable } from './transport/headers.js';
import { chooseProxy } from './transport/proxy.js';
import { tlsSource } from './transport/tls.js';
import { exporterVariables, parsePairs, readProtocol, strictly, type Variables } from './variables.js';

/** What a timer can wait. It stands for "no limit", which the specification spells 0. */
const MAX_TIMER_MILLIS = 2 ** 31 - 1;

export interface PushConfig {
  readonly connection: ConnectionOptions;
  readonly protocol: Protocol;
  readonly names: flags.VocabularyName;
  readonly temporality: Temporality;
  readonly detectors: readonly Detector[];
  readonly processes: Omit<ProcessOptions, 'temporality'> | undefined;
  /** The operator's own, which win over those found on the host. */
  readonly resourceAttributes: Readonly<Record<string, string>>;
  readonly intervalMillis: number;
  readonly readingTimeoutMillis: number | undefined;
  readonly shutdownTimeoutMillis: number;
  readonly maxRequestBytes: number;
  readonly maxQueueBytes: number;
  readonly spool: { readonly directory: string; readonly maxBytes: number } | undefined;
}

/** Reads and checks every setting, and every file that they name. Throws `UsageError`. */
export function readPushConfig(endpoint: URL, variables: Variables, agent: Agent): PushConfig {
  const { settings } = agent;
  flags.metricFilter.resolve(settings);
  const directory = settings.get(flags.spoolDirectoryFlag);
  const [protocol, detectors] = [readProtocol(variables), readDetectors(variables)];
  return {
    connection: { ...readConnectionOptions(endpoint, variables, agent), isGrpc: protocol === 'grpc' },
    protocol,
    detectors,
    processes: readProcessOptions(agent),
    names: settings.get(flags.namesFlag),
    temporality: variables.orFlag(
      flags.temporalityFlag,
      ['OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE'],
      parseTemporality,
    ),
    resourceAttributes: readResourceAttributes(variables, agent, detectors.includes('env')),
    intervalMillis: readIntervalMillis(variables, agent),
    readingTimeoutMillis: variables.read(['OTEL_METRIC_EXPORT_TIMEOUT'], parseTimeoutMillis),
    shutdownTimeoutMillis: settings.get(flags.shutdownTimeoutFlag),
    maxRequestBytes: settings.get(flags.maxRequestSizeFlag),
    maxQueueBytes: settings.get(flags.queueMaxSizeFlag),
    spool: directory === undefined ? undefined : { directory, maxBytes: settings.get(flags.spoolMaxSizeFlag) },
  };
}

/** Apart from the rest, because it must not wait for a disk that hangs. Rejects with `UsageError`. */
export async function checkSpool({ spool }: PushConfig): Promise<void> {
  if (spool === undefined) return;
  await checkDirectory(spool.directory).catch((error: unknown) => {
    const message = `--${flags.spoolDirectoryFlag.name}: ${spool.directory}: ${describeError(error)}`;
    throw new UsageError(message, { cause: error });
  });
}

function readConnectionOptions(
  endpoint: URL,
  variables: Variables,
  { settings, logger }: Agent,
): Omit<ConnectionOptions, 'isGrpc'> {
  const path = (flag: Flag<string | undefined>, option: string): string | undefined =>
    variables.orFlag(flag, exporterVariables(option), String);
  const tlsPaths = {
    ca: path(flags.caFileFlag, 'CERTIFICATE'),
    cert: path(flags.certFileFlag, 'CLIENT_CERTIFICATE'),
    key: path(flags.keyFileFlag, 'CLIENT_KEY'),
  };
  const fixedHeaders = variables.read(exporterVariables('HEADERS'), strictly(parseHeaderVariable)) ?? {};
  const compression = variables.orFlag(flags.compressionFlag, exporterVariables('COMPRESSION'), (text) =>
    parseChoice(text.toLowerCase(), ['gzip', 'none']),
  );
  return {
    endpoint,
    proxy: chooseProxy(endpoint, variables),
    headers: blaming(undefined, () =>
      headerSource(endpoint, fixedHeaders, settings.get(flags.headersFileFlag), logger),
    ),
    tls: blaming(undefined, () => tlsSource(tlsPaths, logger)),
    isCompressed: compression === 'gzip',
    timeoutMillis: variables.orFlag(flags.timeoutFlag, exporterVariables('TIMEOUT'), parseTimeoutMillis),
  };
}

/** By the specification, one bad escape discards the whole variable, and an empty service name is none. */
function parseResourceAttributes(text: string): [string, string][] {
  const decode = (encoded: string): string => blaming('a bad percent-escape', () => decodeURIComponent(encoded));
  return parsePairs(text, decode).filter(([key, value]) => key !== 'service.name' || value !== '');
}

function readResourceAttributes(
  variables: Variables,
  { settings }: Agent,
  withVariables: boolean,
): Record<string, string> {
  const fromFlag = Object.fromEntries(settings.get(flags.resourceFlag));
  if (!withVariables) return fromFlag;
  const fromVariables = {
    ...Object.fromEntries(variables.read(['OTEL_RESOURCE_ATTRIBUTES'], parseResourceAttributes) ?? []),
    ...variables.read(['OTEL_SERVICE_NAME'], (name) => ({ 'service.name': name })),
  };
  return variables.yieldTo(flags.resourceFlag) ? { ...fromVariables, ...fromFlag } : { ...fromFlag, ...fromVariables };
}

function readIntervalMillis(variables: Variables, { logger }: Agent): number {
  return variables.orFlag(flags.intervalFlag, ['OTEL_METRIC_EXPORT_INTERVAL'], (text, variable) => {
    const millis = parseInteger(text, 1, MAX_TIMER_MILLIS);
    if (millis < flags.MIN_INTERVAL_MILLIS) logger.warn('pushing once a second, which is the most', { variable });
    return Math.max(millis, flags.MIN_INTERVAL_MILLIS);
  });
}

function readProcessOptions({ settings }: Agent): PushConfig['processes'] {
  const { include, top, max, commandLine } = flags.processFlags;
  if (settings.get(include) === undefined && settings.get(top) === 0) return undefined;
  const names = settings.get(flags.namesFlag);
  // Prometheus tells resources apart only by their job and instance, and would take all processes for one.
  if (names === 'prometheus')
    throw new UsageError(
      '--otlp.processes.* need --otlp.names=hostmetrics or semconv; for Prometheus, use --collector.process_groups',
    );
  return {
    names,
    include: settings.get(include),
    topCount: settings.get(top),
    maxCount: settings.get(max),
    withCommandLines: settings.get(commandLine),
    isMetricWanted: flags.metricFilter.resolve(settings),
  };
}

/** `lowmemory` leaves totals that are observed, as all of the kernel's are, cumulative. */
function parseTemporality(text: string): Temporality {
  return parseChoice(text.toLowerCase(), ['cumulative', 'delta', 'lowmemory']) === 'delta' ? 'delta' : 'cumulative';
}

function parseTimeoutMillis(text: string): number {
  return parseInteger(text, 0, MAX_TIMER_MILLIS) || MAX_TIMER_MILLIS;
}
