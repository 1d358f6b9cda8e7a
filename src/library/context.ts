import { agentFlags } from '../flags/all.js';
import { collectors } from '../collectors/index.js';
import { loadSettings } from '../config/load.js';
import { createMachine } from '../config/machine.js';
import type { Settings } from '../config/settings.js';
import { createLogger, silentLogger, type Logger } from '../log/logger.js';
import { Agent } from '../metrics/agent.js';
import { enabledCollectors } from '../metrics/collector.js';
import { warnOfLackingNativeCalls } from '../metrics/native-calls.js';
import type { HostOptions } from './options.js';

/** The environment is the application's, and is not consulted. */
export function settingsOf({ settings = {} }: HostOptions): Settings {
  const args = Object.entries(settings).flatMap(([name, value = []]) =>
    [value].flat().map((item) => `--${name}=${String(item)}`),
  );
  return loadSettings({ args, environment: {}, flags: agentFlags });
}

export function loggerOf({ onWarning }: HostOptions): Logger {
  if (onWarning === undefined) return silentLogger;
  return createLogger({ level: 'warn', format: 'logfmt', write: (line) => onWarning(line.trimEnd()) });
}

/** It has no metrics about its own process, which is the application's. */
export function agentOf(options: HostOptions): Agent {
  const [settings, logger] = [settingsOf(options), loggerOf(options)];
  const machine = createMachine(settings, logger);
  const enabled = enabledCollectors(collectors, settings);
  warnOfLackingNativeCalls(enabled, logger);
  return new Agent({ machine, settings, logger, collectors: enabled });
}
