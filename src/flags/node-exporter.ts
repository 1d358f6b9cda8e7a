// Flags of node_exporter that have no effect here, accepted so that its command line starts this agent unchanged.
// They are those of its releases 1.5 to 1.12.
import { listFlag, switchFlag, type Flag } from '../config/flag.js';
import type { Settings } from '../config/settings.js';
import type { Logger } from '../log/logger.js';

const COLLECTORS = 'ntp runit supervisord';
const SWITCHES = 'ntp.server-is-local';
const OPTIONS = `filesystem.stat-workers ntp.ip-ttl ntp.local-offset-tolerance ntp.max-distance ntp.protocol-version
  ntp.server ntp.server-port qdisc.fixtures runit.servicedir supervisord.url wifi.fixtures`;

const PREFIX = 'collector.';
const HELP = 'Has no effect.';

const flagNames = (names: string): string[] => names.split(/\s+/).map((name) => PREFIX + name);
const ignoredSwitch = (name: string): Flag<boolean> => switchFlag(name, HELP, false, { hidden: true });
const ignoredOption = (name: string): Flag => listFlag(name, HELP, String, { hidden: true });

const lackingCollectorFlags = flagNames(COLLECTORS).map(ignoredSwitch);

export const compatibilityFlags: readonly Flag[] = [
  ...lackingCollectorFlags,
  ...flagNames(SWITCHES).map(ignoredSwitch),
  ...flagNames(OPTIONS).map(ignoredOption),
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
