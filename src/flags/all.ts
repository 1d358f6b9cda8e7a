import { collectors } from '../collectors/index.js';
import { choiceFlag, type Flag } from '../config/flag.js';
import { configFileFlag } from '../config/load.js';
import { rootFlags } from '../config/machine.js';
import { LOG_FORMATS, LOG_LEVELS } from '../log/logger.js';
import { disableDefaultsFlag } from '../metrics/collector.js';
import { gathererFlags } from '../metrics/gatherer.js';
import { otlpFlags } from '../otlp/flags.js';
import { serverFlags } from '../server/flags.js';
import { compatibilityFlags } from './node-exporter.js';
import { sharingFlags } from './sharing.js';

export const logLevelFlag = choiceFlag('log.level', 'The least severe messages to log.', LOG_LEVELS, 'info');
export const logFormatFlag = choiceFlag('log.format', 'The form of log lines.', LOG_FORMATS);

/** The flags that belong to no collector, as `--help` and the reference group them. */
export const flagGroups: Readonly<Record<string, readonly Flag[]>> = {
  General: [configFileFlag, logLevelFlag, logFormatFlag, ...Object.values(rootFlags)],
  Serving: serverFlags,
  Pushing: otlpFlags,
  'Reports, probes and SSP': sharingFlags,
  Collecting: [disableDefaultsFlag, ...gathererFlags],
};

const collectorFlags = collectors.flatMap(({ enabledFlag, flags }) => [enabledFlag, ...flags]);

/** Those that take effect on SIGHUP. The others need a restart. */
export const reloadableFlags: readonly Flag[] = [
  logLevelFlag,
  logFormatFlag,
  disableDefaultsFlag,
  ...gathererFlags,
  ...collectorFlags,
  ...compatibilityFlags,
];

/** Everything that a flag, the environment and the config file can set alike. */
export const agentFlags: readonly Flag[] = [
  ...Object.values(flagGroups).flat(),
  ...collectorFlags,
  ...compatibilityFlags,
].filter((flag) => flag !== configFileFlag);
