// /sys/fs/bcache, as Documentation/admin-guide/bcache.rst has it. All but the statistics wait for one lock.
import type { Host } from '../../host/host.js';
import { binaryFactor, leadingNumber, parseLabelledLines } from '../parse/attribute-table.js';
import { attributes, listNumbered, readSlowAttribute, type FactsOf } from '../parse/attributes.js';
import { decimal } from '../parse/values.js';

const ROOT = '/sys/fs/bcache';

/**
 * From `-1.5M` or `4.0k/sec`. Like node_exporter, this takes the digits after the point for hundreds of the next
 * smaller unit, which is how bcache first wrote them: it has printed `1.10k`.
 */
function roundedBytes(text: string | undefined): number | undefined {
  const match = /^(-?)(\d{1,20})(?:\.(\d{1,2}))?([kMGTPEZY]?)(?:\/sec)?$/.exec(text ?? '');
  if (match === null) return undefined;
  const [, sign, whole, hundreds = '0', prefix = ''] = match;
  return (sign === '-' ? -1 : 1) * (Number(whole) + (Number(hundreds) * 100) / 1024) * binaryFactor(prefix);
}

const setAttributes = attributes({
  averageKeySize: ['average_key_size', roundedBytes],
  btreeCacheBytes: ['btree_cache_size', roundedBytes],
  availablePercent: ['cache_available_percent', decimal],
  congestion: ['congested', roundedBytes],
  rootUsagePercent: ['root_usage_percent', decimal],
  treeDepth: ['tree_depth', decimal],
  journalEntries: ['internal/active_journal_entries', decimal],
  btreeNodes: ['internal/btree_nodes', decimal],
  btreeReadMicros: ['internal/btree_read_average_duration_us', decimal],
  readRaces: ['internal/cache_read_races', decimal],
});

type Writeback = Record<'targetBytes' | 'rate' | 'proportionalTerm' | 'integralTerm' | 'change', number | undefined>;

function parseWriteback(text: string): Writeback {
  const lines = parseLabelledLines(text);
  return {
    targetBytes: roundedBytes(lines.get('target')),
    rate: roundedBytes(lines.get('rate')),
    proportionalTerm: roundedBytes(lines.get('proportional')),
    integralTerm: roundedBytes(lines.get('integral')),
    change: roundedBytes(lines.get('change')),
  };
}

const backingAttributes = attributes({
  dirtyBytes: ['dirty_data', roundedBytes],
  writeback: ['writeback_rate_debug', parseWriteback],
});

const backingStatistics = attributes({
  bypassedBytes: ['stats_total/bypassed', roundedBytes],
  hits: ['stats_total/cache_hits', decimal],
  misses: ['stats_total/cache_misses', decimal],
  bypassHits: ['stats_total/cache_bypass_hits', decimal],
  bypassMisses: ['stats_total/cache_bypass_misses', decimal],
  missCollisions: ['stats_total/cache_miss_collisions', decimal],
  readaheads: ['stats_total/cache_readaheads', decimal],
});

const cacheAttributes = attributes({
  errors: ['io_errors', decimal],
  metadataWrittenBytes: ['metadata_written', roundedBytes],
  writtenBytes: ['written', roundedBytes],
});

type Priorities = Record<'unusedPercent' | 'metadataPercent', number | undefined>;

function parsePriorities(text: string): Priorities {
  const lines = parseLabelledLines(text);
  return { unusedPercent: leadingNumber(lines.get('Unused')), metadataPercent: leadingNumber(lines.get('Metadata')) };
}

export type CacheSet = FactsOf<typeof setAttributes> & {
  readonly backingDevices: (FactsOf<typeof backingAttributes> & FactsOf<typeof backingStatistics> & { name: string })[];
  readonly caches: (FactsOf<typeof cacheAttributes> & { name: string; priorities: Priorities | undefined })[];
};

/** The UUIDs, without the control files beside them. */
export function listCacheSets(host: Host): string[] {
  return host.list(ROOT).filter((name) => name.includes('-'));
}

/** For the priorities, the kernel sorts every bucket of the cache. */
export async function readCacheSet(host: Host, uuid: string, withPriorities: boolean): Promise<CacheSet> {
  const folder = `${ROOT}/${uuid}`;
  const set: CacheSet = { ...(await setAttributes.readSlow(host, folder)), backingDevices: [], caches: [] };
  for (const { name, path } of listNumbered(host, folder, 'bdev')) {
    set.backingDevices.push({
      name,
      ...backingStatistics.read(host, path),
      ...(await backingAttributes.readSlow(host, path)),
    });
  }
  for (const { name, path } of listNumbered(host, folder, 'cache')) {
    const priorities = withPriorities
      ? await readSlowAttribute(host, `${path}/priority_stats`, parsePriorities)
      : undefined;
    set.caches.push({ name, priorities, ...(await cacheAttributes.readSlow(host, path)) });
  }
  return set;
}
