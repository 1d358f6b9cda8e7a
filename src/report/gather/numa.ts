import { formatCpuList } from '../../facts/cpu.js';
import type { Host } from '../../host/host.js';
import { readNumaMemory, readNumaNodes } from '../../linux/memory/numa.js';
import type { NumaFacts } from '../model.js';

export function gatherNuma(host: Host): NumaFacts[] {
  const fieldsByNode = new Map(readNumaMemory(host).map(({ node, fields }) => [node, fields]));
  return readNumaNodes(host).map(({ node, cpus = [] }) => {
    const bytes = (field: string): number | undefined =>
      fieldsByNode.get(node)?.find(({ name }) => name === field)?.value;
    return { node, cpus: formatCpuList(cpus), sizeBytes: bytes('MemTotal'), freeBytes: bytes('MemFree') };
  });
}
