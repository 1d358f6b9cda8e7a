import type { Fault, Host } from '../../host/host.js';
import { listNumbered, readAttribute, type NumberedEntry } from '../parse/attributes.js';
import { parseCpuList } from '../cpu/cpu-list.js';
import { parseMemoryField, type MemoryField } from './meminfo.js';
import { parseKeyValues, parseRows, splitFields } from '../parse/table.js';
import { decimal } from '../parse/values.js';

export interface NumaNode {
  readonly node: number;
  /** Empty for a node that is only memory. */
  readonly cpus: readonly number[] | undefined;
  /** By the other node's number. A node's distance to itself is 10. */
  readonly distances: ReadonlyMap<number, number | undefined>;
}

export interface NumaMemory {
  readonly node: number;
  readonly fields: readonly MemoryField[];
  /** In pages: numa_hit, numa_miss and so on. */
  readonly allocations: ReadonlyMap<string, number>;
}

function listNodes(host: Host): NumberedEntry[] {
  return listNumbered(host, '/sys/devices/system/node', 'node');
}

export function readNumaNodes(host: Host): NumaNode[] {
  const nodes = listNodes(host);
  return nodes.map(({ number: node, path }) => {
    // One column for each online node. Their numbers can have gaps, as on POWER, so a column's index is not its node.
    const row = readAttribute(host, `${path}/distance`, splitFields) ?? [];
    const others = row.length === nodes.length ? nodes : [];
    return {
      node,
      cpus: readAttribute(host, `${path}/cpulist`, parseCpuList),
      distances: new Map(others.map(({ number }, column) => [number, decimal(row[column])])),
    };
  });
}

/** The lines of /proc/meminfo, each after `Node 0`. */
function parseNodeMeminfo(text: string, fault: Fault): MemoryField[] {
  return parseRows(text, fault, (fields) => parseMemoryField(fields.slice(2)));
}

export function readNumaMemory(host: Host): NumaMemory[] {
  return listNodes(host).map(({ number: node, path }) => ({
    node,
    fields: host.parse(`${path}/meminfo`, parseNodeMeminfo) ?? [],
    allocations: host.parse(`${path}/numastat`, parseKeyValues) ?? new Map<string, number>(),
  }));
}
