import type { CacheKind, CacheType, CpuModel, CpuTopology } from '../facts/cpu.js';
import { groupBy } from '../facts/group-by.js';
import type { CacheFacts, DeviceFacts, Report } from './model.js';

export interface ReportTopology extends CpuTopology {
  readonly models: readonly (CpuModel & { readonly clockHertz: number | undefined })[];
}

interface NumberedCpu {
  readonly number: number;
  readonly device: DeviceFacts;
}

export function isCpu({ type, cpu, caches }: DeviceFacts): boolean {
  return type === 'cpu' || cpu !== undefined || caches !== undefined;
}

/** A report lists each CPU. This gathers them into models and kinds of cache, as the metrics have them. */
export function topologyOf({ general, device = [] }: Report): ReportTopology {
  const cpus = numbered(device.filter(isCpu));
  return {
    sockets: general?.cpuSockets,
    cores: general?.cpuCores,
    threads: general?.cpuCount ?? (cpus.length || undefined),
    models: modelsOf(cpus),
    caches: cachesOf(cpus),
  };
}

/** By the number in its name, unless that would give two CPUs the same one. */
function numbered(devices: readonly DeviceFacts[]): NumberedCpu[] {
  const own = devices.map(({ cpu, name }) => cpu?.number ?? Number(/\d{1,9}$/.exec(name)?.[0]));
  const isUsable = !own.includes(NaN) && new Set(own).size === own.length;
  const cpus = devices.map((device, index) => ({ device, number: isUsable ? (own[index] ?? index) : index }));
  return cpus.sort((a, b) => a.number - b.number);
}

function modelsOf(cpus: readonly NumberedCpu[]): ReportTopology['models'] {
  const described = cpus.map(({ number, device }) => {
    const { vendor = device.vendor, model = device.model, family, stepping, microcode, clockHertz } = device.cpu ?? {};
    return { number, clockHertz, model: { vendor, name: model, family, stepping, microcode } };
  });
  return [...groupBy(described, ({ model }) => JSON.stringify(model)).values()]
    .map((group) => ({
      ...group[0].model,
      cpus: group.map(({ number }) => number),
      clockHertz: group.reduce((highest, { clockHertz = 0 }) => Math.max(highest, clockHertz), 0) || undefined,
    }))
    .filter(({ vendor, name }) => vendor !== undefined || name !== undefined);
}

function cachesOf(cpus: readonly NumberedCpu[]): CacheKind[] {
  const views = cpus.flatMap(({ number, device }) => {
    // Only this agent numbers its CPUs, and it also says how caches are shared. SysInfo gives each CPU its own.
    const isFromSysInfo = device.cpu?.number === undefined;
    return (device.caches ?? []).flatMap((cache) => {
      const geometry = geometryOf(cache, isFromSysInfo);
      return geometry === undefined ? [] : [{ number, geometry, isFromSysInfo, instances: cache.instances }];
    });
  });
  return [...groupBy(views, ({ geometry }) => JSON.stringify(geometry)).values()]
    .map((group) => ({
      ...group[0].geometry,
      cpus: [...new Set(group.map(({ number }) => number))],
      instances: group[0].isFromSysInfo ? group.length : group[0].instances,
    }))
    .sort((a, b) => a.level - b.level || (a.type < b.type ? -1 : Number(a.type > b.type)));
}

/** Old records have a name such as `L1 Inst` and no level or type. A figure of 0 is one that was not known. */
function geometryOf(cache: CacheFacts, isFromSysInfo: boolean): Omit<CacheKind, 'cpus' | 'instances'> | undefined {
  const { name = '', lines = 0, ways = 0 } = cache;
  const level = cache.level || Number(/\bL(?:evel)? ?(\d)/i.exec(name)?.[1]);
  const named: CacheType = /inst/i.test(name) ? 'instruction' : /data/i.test(name) ? 'data' : 'unified';
  const sets = isFromSysInfo && lines > 0 && lines % ways === 0 ? lines / ways : cache.sets;
  if (Number.isNaN(level)) return undefined;
  const [sizeBytes, lineBytes] = [cache.sizeBytes || undefined, cache.lineBytes || undefined];
  return { level, type: cache.type ?? named, sizeBytes, lineBytes, ways: ways || undefined, sets };
}
