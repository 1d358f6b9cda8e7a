import { patternFlag, switchFlag } from '../../config/flag.js';
import type { Pattern } from '../../config/pattern.js';
import type { Settings } from '../../config/settings.js';
import type { Host } from '../../host/host.js';
import { SteadyCpuClock } from '../../linux/cpu/cpu-clock.js';
import { describeCpu } from '../../linux/cpu/cpu-models.js';
import { readCpuinfo } from '../../linux/cpu/cpuinfo.js';
import { readCpuPlaces, readCpuSet, readThrottleCounts } from '../../linux/cpu/cpus.js';
import { readStat } from '../../linux/cpu/proc-stat.js';
import { splitFields } from '../../linux/parse/table.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const MODES = ['idle', 'iowait', 'irq', 'nice', 'softirq', 'steal', 'system', 'user'] as const;

const time = counter('node_cpu_seconds_total', 'Time that each CPU spent in each mode.', ['cpu', 'mode']);
const guestTime = counter('node_cpu_guest_seconds_total', 'The part of user and nice time spent running guests.', [
  'cpu',
  'mode',
]);
const coreThrottles = counter('node_cpu_core_throttles_total', 'Times that heat slowed the core.', ['core', 'package']);
const packageThrottles = counter('node_cpu_package_throttles_total', 'Times that heat slowed the package.', [
  'package',
]);
const isolated = gauge('node_cpu_isolated', 'CPUs that the scheduler leaves alone.', ['cpu']);
const online = gauge('node_cpu_online', 'Whether the CPU is online, on hosts that can take CPUs offline.', ['cpu']);
const info = gauge('node_cpu_info', "Each CPU's entry in /proc/cpuinfo.", [
  'cachesize',
  'core',
  'cpu',
  'family',
  'microcode',
  'model',
  'model_name',
  'package',
  'stepping',
  'vendor',
]);
const flagInfo = gauge('node_cpu_flag_info', "The first CPU's feature flags.", ['flag']);
const bugInfo = gauge('node_cpu_bug_info', "The first CPU's known hardware bugs.", ['bug']);

const guestFlag = switchFlag('collector.cpu.guest', 'Report node_cpu_guest_seconds_total.', true);
const infoFlag = switchFlag('collector.cpu.info', 'Report node_cpu_info.');
const flagsFlag = patternFlag(
  'collector.cpu.info.flags-include',
  'Report the CPU flags that match. Implies the above.',
);
const bugsFlag = patternFlag('collector.cpu.info.bugs-include', 'Report the CPU bugs that match. Implies the above.');

export function wantsCpuInfo(settings: Settings): boolean {
  return settings.get(infoFlag) || settings.get(flagsFlag) !== undefined || settings.get(bugsFlag) !== undefined;
}

export const cpu = defineCollector({
  name: 'cpu',
  summary: 'CPU time by mode, thermal throttling, and isolated and offline CPUs.',
  metrics: [time, guestTime, coreThrottles, packageThrottles, isolated, online, info, flagInfo, bugInfo],
  flags: [guestFlag, infoFlag, flagsFlag, bugsFlag],
  create(settings) {
    const clock = new SteadyCpuClock();
    const withGuests = settings.get(guestFlag);
    const [flags, bugs] = [settings.get(flagsFlag), settings.get(bugsFlag)];
    const withInfo = wantsCpuInfo(settings);
    return (host, out) => {
      for (const [number, seconds] of clock.advance(readStat(host)?.cpus ?? new Map())) {
        for (const mode of MODES) out.add(time, seconds[mode], number, mode);
        if (!withGuests) continue;
        out.add(guestTime, seconds.guestNice, number, 'nice');
        out.add(guestTime, seconds.guestUser, number, 'user');
      }
      addState(host, out);
      if (withInfo) addInfo(host, out, flags, bugs);
    };
  },
});

function addState(host: Host, out: Sink): void {
  for (const { count, coreId, packageId } of readThrottleCounts(host, 'core'))
    out.add(coreThrottles, count, coreId, packageId);
  for (const { count, packageId } of readThrottleCounts(host, 'package')) out.add(packageThrottles, count, packageId);
  for (const number of readCpuSet(host, 'isolated') ?? []) out.add(isolated, 1, number);
  const places = readCpuPlaces(host);
  if (places.some(({ canGoOffline }) => canGoOffline))
    for (const place of places) out.add(online, place.isRunning, place.cpu);
}

function addInfo(host: Host, out: Sink, flags: Pattern | undefined, bugs: Pattern | undefined): void {
  const cpuinfo = readCpuinfo(host);
  const { processors } = cpuinfo;
  for (const [number, fields] of processors) {
    // The labels are named for x86's fields. Other architectures say the same in their own.
    const model = describeCpu(cpuinfo, number);
    out.addInfo(info, {
      cpu: number,
      package: fields.get('physical id'),
      core: fields.get('core id'),
      vendor: model.vendor,
      family: model.family,
      model: fields.get('model') ?? fields.get('cpu part'),
      model_name: fields.get('model name') ?? model.name,
      microcode: fields.get('microcode'),
      stepping: model.stepping,
      cachesize: fields.get('cache size'),
    });
  }
  const [first] = processors.values();
  for (const flag of splitFields(first?.get('flags') ?? first?.get('features') ?? '')) {
    if (flags?.test(flag) === true) out.add(flagInfo, 1, flag);
  }
  for (const bug of splitFields(first?.get('bugs') ?? '')) if (bugs?.test(bug) === true) out.add(bugInfo, 1, bug);
}
