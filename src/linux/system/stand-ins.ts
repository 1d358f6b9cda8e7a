// Off Linux, the main readers answer from here in their usual shapes, so no collector or output needs to know.
import type { CpuTopology } from '../../facts/cpu.js';
import { groupBy } from '../../facts/group-by.js';
import type { Host } from '../../host/host.js';
import {
  portableBootTimeSeconds,
  portableCpus,
  portableLoads,
  portableMemory,
  portableMountPoints,
} from '../../host/portable.js';
import type { Loadavg } from '../cpu/loadavg.js';
import type { MemoryField } from '../memory/meminfo.js';
import type { Mount } from '../fs/mounts.js';
import type { CpuSeconds, KernelStat } from '../cpu/proc-stat.js';

const NO_TIMES: CpuSeconds = {
  user: undefined,
  nice: undefined,
  system: undefined,
  idle: undefined,
  irq: undefined,
  iowait: undefined,
  softirq: undefined,
  steal: undefined,
  guestUser: undefined,
  guestNice: undefined,
};

export function standInStat(host: Host): KernelStat {
  return {
    cpus: new Map(portableCpus(host.platform).map(({ seconds }, cpu) => [cpu, { ...NO_TIMES, ...seconds }])),
    // Worked out once: to an alert, any change of it is a reboot.
    bootTimeSeconds: host.inventory(portableBootTimeSeconds, { maxAgeMillis: Infinity }),
    interrupts: undefined,
    contextSwitches: undefined,
    forks: undefined,
    runningTasks: undefined,
    blockedTasks: undefined,
    softirqs: new Map(),
  };
}

export function standInLoadavg(host: Host): Loadavg {
  const [load1, load5, load15] = portableLoads(host.platform);
  return { load1, load5, load15, threads: undefined, lastPid: undefined };
}

export function standInMeminfo(host: Host): MemoryField[] {
  const memory = portableMemory();
  if (memory === undefined) return [];
  return [
    { name: 'MemTotal', value: memory.totalBytes, isBytes: true },
    // The figure of Windows includes the cache that it can drop.
    { name: host.platform === 'win32' ? 'MemAvailable' : 'MemFree', value: memory.freeBytes, isBytes: true },
  ];
}

export function standInCpuTopology(host: Host): CpuTopology {
  const cpus = portableCpus(host.platform).map(({ model }, cpu) => ({ model, cpu }));
  const models = [...groupBy(cpus, ({ model }) => model)]
    .filter(([name]) => name !== undefined)
    .map(([name, members]) => {
      const unknown = { vendor: undefined, family: undefined, stepping: undefined, microcode: undefined };
      return { ...unknown, name, cpus: members.map(({ cpu }) => cpu) };
    });
  return { threads: cpus.length || undefined, cores: undefined, sockets: undefined, models, caches: [] };
}

export function standInMounts(host: Host): Mount[] {
  const unknown = { id: '', parentId: '', deviceNumber: '', type: '', source: '', isReadOnly: undefined };
  return portableMountPoints(host.platform).map((mountPoint) => {
    return { ...unknown, root: '/', mountPoint, mountOptions: [], superblockOptions: [] };
  });
}
