// Each fact comes from version 2 where the cgroup has it there, else from version 1. No limit is undefined.
import type { Host, Parser } from '../../host/host.js';
import { pageSizeBytes } from '../../host/own-process.js';
import { readAttribute, readText } from '../parse/attributes.js';
import type { Cgroup } from './cgroup-tree.js';
import { parsePressure, type Pressure } from '../kernel/pressure.js';
import { parseKeyValues } from '../parse/table.js';
import { decimal, TICKS_PER_SECOND } from '../parse/values.js';

type Figures<Name extends string> = Readonly<Record<Name, number | undefined>>;

/** `folder` is undefined where the cgroup is not in that hierarchy. */
export function parseCgroupFile<Facts>(
  host: Host,
  folder: string | undefined,
  file: string,
  parser: Parser<Facts>,
): Facts | undefined {
  return folder === undefined ? undefined : host.parse(`${folder}/${file}`, parser);
}

/** Also undefined for `max`. */
function readFigure(host: Host, folder: string | undefined, file: string): number | undefined {
  return folder === undefined ? undefined : readAttribute(host, `${folder}/${file}`, decimal);
}

function quotient(value: number | undefined, divisor: number | undefined): number | undefined {
  return value === undefined || value < 0 || !divisor ? undefined : value / divisor;
}

/** `QUOTA PERIOD`, or `max PERIOD`. */
function parseCpuMax(text: string): number | undefined {
  const [quota, period] = text.trim().split(' ');
  return quotient(decimal(quota), decimal(period));
}

export type CgroupCpu = Figures<
  'userSeconds' | 'systemSeconds' | 'limitCpus' | 'periods' | 'throttledPeriods' | 'throttledSeconds'
>;

export function readCgroupCpu(host: Host, { folders: { unified, cpu, cpuacct } }: Cgroup): CgroupCpu {
  const v2 = parseCgroupFile(host, unified, 'cpu.stat', parseKeyValues);
  const v1 = parseCgroupFile(host, cpu, 'cpu.stat', parseKeyValues);
  const v1Ticks = v2 === undefined ? parseCgroupFile(host, cpuacct, 'cpuacct.stat', parseKeyValues) : undefined;
  const limitCpus =
    parseCgroupFile(host, unified, 'cpu.max', parseCpuMax) ??
    quotient(readFigure(host, cpu, 'cpu.cfs_quota_us'), readFigure(host, cpu, 'cpu.cfs_period_us'));
  return {
    userSeconds: quotient(v2?.get('user_usec'), 1e6) ?? quotient(v1Ticks?.get('user'), TICKS_PER_SECOND),
    systemSeconds: quotient(v2?.get('system_usec'), 1e6) ?? quotient(v1Ticks?.get('system'), TICKS_PER_SECOND),
    limitCpus,
    periods: v2?.get('nr_periods') ?? v1?.get('nr_periods'),
    throttledPeriods: v2?.get('nr_throttled') ?? v1?.get('nr_throttled'),
    throttledSeconds: quotient(v2?.get('throttled_usec'), 1e6) ?? quotient(v1?.get('throttled_time'), 1e9),
  };
}

export type CgroupMemory = Figures<
  | 'usedBytes'
  | 'workingSetBytes'
  | 'anonymousBytes'
  | 'limitBytes'
  | 'highBytes'
  | 'swapUsedBytes'
  | 'swapLimitBytes'
  | 'oomKills'
>;

/** A controller is in one version at a time. */
export function readCgroupMemory(host: Host, { folders: { unified, memory } }: Cgroup): CgroupMemory | undefined {
  return readMemoryV2(host, unified) ?? readMemoryV1(host, memory);
}

function readMemoryV2(host: Host, folder: string | undefined): CgroupMemory | undefined {
  const usedBytes = readFigure(host, folder, 'memory.current');
  if (usedBytes === undefined) return undefined;
  const stat = parseCgroupFile(host, folder, 'memory.stat', parseKeyValues);
  return {
    usedBytes,
    workingSetBytes: workingSet(usedBytes, stat?.get('inactive_file')),
    anonymousBytes: stat?.get('anon'),
    limitBytes: readFigure(host, folder, 'memory.max'),
    highBytes: readFigure(host, folder, 'memory.high'),
    swapUsedBytes: readFigure(host, folder, 'memory.swap.current'),
    swapLimitBytes: readFigure(host, folder, 'memory.swap.max'),
    oomKills: parseCgroupFile(host, folder, 'memory.events', parseKeyValues)?.get('oom_kill'),
  };
}

function readMemoryV1(host: Host, folder: string | undefined): CgroupMemory | undefined {
  const usedBytes = readFigure(host, folder, 'memory.usage_in_bytes');
  if (usedBytes === undefined) return undefined;
  const stat = parseCgroupFile(host, folder, 'memory.stat', parseKeyValues);
  const limitBytes = readFigure(host, folder, 'memory.limit_in_bytes');
  return {
    usedBytes,
    workingSetBytes: workingSet(usedBytes, stat?.get('total_inactive_file')),
    anonymousBytes: stat?.get('total_rss'),
    limitBytes: limitBytes === undefined || meansNoLimit(limitBytes) ? undefined : limitBytes,
    highBytes: undefined,
    swapUsedBytes: stat?.get('total_swap'),
    swapLimitBytes: undefined,
    oomKills: parseCgroupFile(host, folder, 'memory.oom_control', parseKeyValues)?.get('oom_kill'),
  };
}

/** Version 1 shows the largest number that it can hold: nearly 2^63 bytes, or on a 32-bit kernel 2^31 - 1 pages. */
function meansNoLimit(bytes: number): boolean {
  return bytes >= 2 ** 62 || bytes === (2 ** 31 - 1) * pageSizeBytes();
}

/** The two are read at different moments, so the difference can be below 0. */
function workingSet(usedBytes: number, inactiveFileBytes: number | undefined): number | undefined {
  return inactiveFileBytes === undefined ? undefined : Math.max(0, usedBytes - inactiveFileBytes);
}

export function readCgroupTasks(host: Host, { folders }: Cgroup): Figures<'count' | 'limit'> {
  const folder = folders.pids ?? folders.unified;
  return { count: readFigure(host, folder, 'pids.current'), limit: readFigure(host, folder, 'pids.max') };
}

export function readCgroupPressure(
  host: Host,
  { folders }: Cgroup,
  resource: 'cpu' | 'io' | 'memory',
): Pressure | undefined {
  return parseCgroupFile(host, folders.unified, `${resource}.pressure`, parsePressure);
}

/** What is in effect, in the kernel's list format. */
export function readCpuset(
  host: Host,
  { folders }: Cgroup,
): { cpus: string; memoryNodes: string | undefined } | undefined {
  const { cpuset, unified } = folders;
  const read = (what: 'cpus' | 'mems'): string | undefined => {
    if (cpuset === undefined) return unified && readText(host, `${unified}/cpuset.${what}.effective`);
    return readText(host, `${cpuset}/cpuset.effective_${what}`) ?? readText(host, `${cpuset}/cpuset.${what}`);
  };
  const cpus = read('cpus');
  return cpus === undefined ? undefined : { cpus, memoryNodes: read('mems') };
}
