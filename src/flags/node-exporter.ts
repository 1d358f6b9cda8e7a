// Flags of node_exporter that have no effect here, accepted so that its command line starts this agent unchanged.
// They are those of its releases 1.5 to 1.12. One that a collector of ours declares is that collector's.
import { collectors } from '../collectors/index.js';
import { listFlag, switchFlag, type Flag } from '../config/flag.js';
import { flagsByName, type Settings } from '../config/settings.js';
import type { Logger } from '../log/logger.js';

const COLLECTORS = `cgroups drbd drm ethtool ksmd lnstat logind mountstats network_route ntp nvmesubsystem perf qdisc
  runit slabinfo softirqs supervisord systemd wifi xfrm zoneinfo`;

const SWITCHES = `netclass.netlink netclass_rtnl.with-stats netdev.netlink ntp.server-is-local
  perf.disable-cache-profilers perf.disable-hardware-profilers perf.disable-software-profilers
  systemd.enable-restarts-metrics systemd.enable-start-time-metrics systemd.enable-task-metrics systemd.private`;

const OPTIONS = `ethtool.device-exclude ethtool.device-include ethtool.metrics-include filesystem.stat-workers
  ntp.ip-ttl ntp.local-offset-tolerance ntp.max-distance ntp.protocol-version ntp.server ntp.server-port
  perf.cache-profilers perf.cpus perf.hardware-profilers perf.software-profilers perf.tracepoint
  qdisc.device-exclude qdisc.device-include qdisc.fixtures qdisk.device-exclude qdisk.device-include runit.servicedir
  slabinfo.slabs-exclude slabinfo.slabs-include supervisord.url
  systemd.unit-blacklist systemd.unit-exclude systemd.unit-include systemd.unit-whitelist wifi.fixtures`;

const PREFIX = 'collector.';
const HELP = 'Has no effect.';

const declared = flagsByName(collectors.flatMap(({ enabledFlag, flags }) => [enabledFlag, ...flags]));

function undeclared(names: string): string[] {
  return names
    .split(/\s+/)
    .map((name) => PREFIX + name)
    .filter((name) => !declared.has(name));
}

const ignoredSwitch = (name: string): Flag<boolean> => switchFlag(name, HELP, false, { hidden: true });
const ignoredOption = (name: string): Flag => listFlag(name, HELP, String, { hidden: true });

const lackingCollectorFlags = undeclared(COLLECTORS).map(ignoredSwitch);

export const compatibilityFlags: readonly Flag[] = [
  ...lackingCollectorFlags,
  ...undeclared(SWITCHES).map(ignoredSwitch),
  ...undeclared(OPTIONS).map(ignoredOption),
  ignoredOption('runtime.gomaxprocs'),
];

/** The collectors that are switched on, and that only node_exporter has. */
export function lackingCollectors(settings: Settings): string[] {
  return lackingCollectorFlags.filter((flag) => settings.get(flag)).map(({ name }) => name.slice(PREFIX.length));
}

export function reportIgnoredFlags(settings: Settings, logger: Logger): void {
  for (const collector of lackingCollectors(settings)) {
    logger.warn('this collector of node_exporter does not exist here; its metrics will be missing', { collector });
  }
  for (const flag of compatibilityFlags) {
    if (settings.isGiven(flag)) logger.debug('flag has no effect', { flag: flag.name });
  }
}
