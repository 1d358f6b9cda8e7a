// System V IPC of the reader's own IPC namespace: /proc/sysvipc, and the limits in /proc/sys/kernel.
import { sum } from '../../facts/sum.js';
import type { Fault, Host, Parser } from '../../host/host.js';
import { pageSizeBytes } from '../../host/own-process.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { columns, parseRows, singleRow } from '../parse/table.js';
import { decimal } from '../parse/values.js';

/** Only the totals outlive the parse: a table can have tens of thousands of rows. */
function totalsOf<Row, Totals>(
  parseRow: (fields: string[]) => Row | undefined,
  addUp: (rows: readonly Row[], header: string) => Totals,
): Parser<Totals | undefined> {
  return (text: string, fault: Fault) => {
    const header = /^ *key .*\n/.exec(text)?.[0];
    if (header === undefined) return undefined;
    const rows = parseRows(text, fault, (fields) => parseRow(fields), { headerLines: 1 });
    return addUp(rows, header);
  };
}

/** Every table begins with key, id and permissions. */
const FIRST_OWN_COLUMN = 3;
const RSS_COLUMN = 14;

const segmentColumns = columns({ sizeBytes: decimal, creator: decimal, lastUser: decimal, attachments: decimal });
const segmentMemoryColumns = columns({ residentBytes: decimal, swappedBytes: decimal }, { required: 0 });
const setColumns = columns({ semaphores: decimal });
const queueColumns = columns({ bytes: decimal, messages: decimal });

const parseSegments = totalsOf(
  (fields) => {
    const segment = segmentColumns(fields, FIRST_OWN_COLUMN);
    return segment && { ...segment, ...segmentMemoryColumns(fields, RSS_COLUMN) };
  },
  (segments, header) => {
    const unattached = segments.filter(({ attachments }) => attachments === 0);
    const hasMemoryColumns = header.includes(' rss ');
    return {
      segments: segments.length,
      sizeBytes: sum(segments, ({ sizeBytes }) => sizeBytes),
      // What counts against shmall: each segment in whole pages.
      pages: sum(segments, ({ sizeBytes = 0 }) => Math.ceil(sizeBytes / pageSizeBytes())),
      residentBytes: hasMemoryColumns ? sum(segments, ({ residentBytes }) => residentBytes) : undefined,
      swappedBytes: hasMemoryColumns ? sum(segments, ({ swappedBytes }) => swappedBytes) : undefined,
      unattachedSegments: unattached.length,
      unattachedBytes: sum(unattached, ({ sizeBytes }) => sizeBytes),
    };
  },
);

const parseSemaphoreSets = totalsOf(
  (fields) => setColumns(fields, FIRST_OWN_COLUMN),
  (sets) => ({ sets: sets.length, semaphores: sum(sets, ({ semaphores }) => semaphores) }),
);

const parseMessageQueues = totalsOf(
  (fields) => queueColumns(fields, FIRST_OWN_COLUMN),
  (queues) => ({
    queues: queues.length,
    messages: sum(queues, ({ messages }) => messages),
    bytes: sum(queues, ({ bytes }) => bytes),
  }),
);

export interface SysvIpcUse {
  readonly sharedMemory: ReturnType<typeof parseSegments>;
  readonly semaphores: ReturnType<typeof parseSemaphoreSets>;
  readonly messages: ReturnType<typeof parseMessageQueues>;
}

export function readSysvIpcUse(host: Host): SysvIpcUse {
  return {
    sharedMemory: host.parse('/proc/sysvipc/shm', parseSegments),
    semaphores: host.parse('/proc/sysvipc/sem', parseSemaphoreSets),
    messages: host.parse('/proc/sysvipc/msg', parseMessageQueues),
  };
}

/** SEMMSL, SEMMNS, SEMOPM and SEMMNI. */
const parseSemaphoreLimits = singleRow(
  columns({ semaphoresPerSet: decimal, semaphores: decimal, operationsPerCall: decimal, sets: decimal }),
);

export function readSemaphoreLimits(host: Host): ReturnType<typeof parseSemaphoreLimits> {
  return host.parse('/proc/sys/kernel/sem', parseSemaphoreLimits);
}

const sizeLimits = attributes({
  segmentBytes: ['shmmax', decimal],
  messageBytes: ['msgmax', decimal],
  queueBytes: ['msgmnb', decimal],
});

export function readSysvSizeLimits(host: Host): FactsOf<typeof sizeLimits> {
  return sizeLimits.read(host, '/proc/sys/kernel');
}
