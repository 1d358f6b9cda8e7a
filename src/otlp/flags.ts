import {
  choiceFlag,
  durationFlag,
  integerFlag,
  mapFlag,
  patternFlag,
  sizeFlag,
  switchFlag,
  textFlag,
  valueFlag,
  type Flag,
} from '../config/flag.js';
import { nameFilter } from '../config/name-filter.js';
import { parseEndpoint, PROTOCOLS } from './endpoint.js';

export const VOCABULARY_NAMES = ['hostmetrics', 'semconv', 'prometheus'] as const;
export type VocabularyName = (typeof VOCABULARY_NAMES)[number];

export const MIN_INTERVAL_MILLIS = 1000;

const FILE = { placeholder: 'FILE' };

export const endpointFlag = valueFlag(
  'otlp.endpoint',
  'Push to this OTLP receiver, such as http://collector:4318. For HTTP, /v1/metrics is added where it is missing.',
  (text) => (text === '' ? undefined : parseEndpoint(text)),
  { placeholder: 'URL' },
);
export const protocolFlag = choiceFlag(
  'otlp.protocol',
  'How requests are sent. gRPC usually has port 4317.',
  PROTOCOLS,
);
export const intervalFlag = durationFlag('otlp.interval', 'Time between readings.', '1m', {
  minMillis: MIN_INTERVAL_MILLIS,
});
export const namesFlag = choiceFlag('otlp.names', 'The vocabulary of the pushed metrics.', VOCABULARY_NAMES);
export const metricFilter = nameFilter('otlp.metrics', 'pushed metrics');
export const perCpuFlag = switchFlag('otlp.per-cpu', 'Push CPU time and utilization for each CPU, not for the host.');
export const temporalityFlag = choiceFlag(
  'otlp.temporality',
  'Whether counters are pushed as totals or as increases.',
  ['cumulative', 'delta'],
);
export const resourceFlag = mapFlag('otlp.resource-attribute', 'An attribute of the pushed resource.', String);
export const headersFileFlag = textFlag(
  'otlp.headers-file',
  'File of request headers, one "Name: value" a line. It is read again when it changes.',
  FILE,
);
export const compressionFlag = choiceFlag('otlp.compression', 'How requests are compressed.', ['gzip', 'none']);
export const timeoutFlag = durationFlag('otlp.timeout', 'How long one request may take.', '10s');
export const shutdownTimeoutFlag = durationFlag('otlp.shutdown-timeout', 'How long the last push may take.', '5s');
export const caFileFlag = textFlag('otlp.tls.ca-file', "Trust these PEM certificates instead of Node's.", FILE);
export const certFileFlag = textFlag('otlp.tls.cert-file', 'Client certificate, in PEM.', FILE);
export const keyFileFlag = textFlag('otlp.tls.key-file', "The client certificate's key, in PEM.", FILE);
export const maxRequestSizeFlag = sizeFlag(
  'otlp.max-request-size',
  'A reading that is larger before compression is split into several requests.',
  '1MiB',
);
export const queueMaxSizeFlag = sizeFlag(
  'otlp.queue.max-size',
  'Memory for undelivered readings, compressed. Past it the oldest are dropped.',
  '8MiB',
);
export const spoolDirectoryFlag = textFlag(
  'otlp.spool.directory',
  'Keep undelivered readings here, so that they survive a restart.',
  { placeholder: 'DIR' },
);
export const spoolMaxSizeFlag = sizeFlag(
  'otlp.spool.max-size',
  'Disk space for undelivered readings. Past it the oldest are dropped.',
  '256MiB',
);
export const processFlags = {
  include: patternFlag('otlp.processes.include', 'Push process.* for each process whose command name matches.'),
  top: integerFlag(
    'otlp.processes.top',
    'Push process.* for this many of the busiest and of the largest processes.',
    0,
    { min: 0 },
  ),
  max: integerFlag('otlp.processes.max', 'The most processes to push process.* for.', 100, { min: 1 }),
  commandLine: switchFlag('otlp.processes.command-line', "Add each one's command line, which may hold secrets."),
};

export const otlpFlags: readonly Flag[] = [
  endpointFlag,
  protocolFlag,
  intervalFlag,
  namesFlag,
  ...metricFilter.flags,
  perCpuFlag,
  ...Object.values(processFlags),
  temporalityFlag,
  resourceFlag,
  headersFileFlag,
  compressionFlag,
  timeoutFlag,
  shutdownTimeoutFlag,
  caFileFlag,
  certFileFlag,
  keyFileFlag,
  maxRequestSizeFlag,
  queueMaxSizeFlag,
  spoolDirectoryFlag,
  spoolMaxSizeFlag,
];
