import { collectors } from '../collectors/index.js';
import { createMachine } from '../config/machine.js';
import type { Settings } from '../config/settings.js';
import { createLogger, type Logger } from '../log/logger.js';
import { Agent } from '../metrics/agent.js';
import { enabledCollectors } from '../metrics/collector.js';
import { warnOfLackingNativeCalls } from '../metrics/native-calls.js';
import { registerBuildMetrics } from '../metrics/process-metrics.js';
import { logFormatFlag, logLevelFlag } from '../flags/all.js';
import { reportIgnoredFlags } from '../flags/node-exporter.js';

/** A log reader that has stopped reading costs log lines, not memory. */
const MAX_UNWRITTEN_LOG_BYTES = 2 ** 20;

export function createStderrLogger(settings: Settings): Logger {
  const write = (line: string): void => {
    if (process.stderr.writableLength < MAX_UNWRITTEN_LOG_BYTES) process.stderr.write(line);
  };
  return createLogger({ level: settings.get(logLevelFlag), format: settings.get(logFormatFlag), write });
}

/** Throws `UsageError` where a collector refuses its settings. */
export function createAgent(settings: Settings): Agent {
  const logger = createStderrLogger(settings);
  reportIgnoredFlags(settings, logger);
  const machine = createMachine(settings, logger);
  const enabled = enabledCollectors(collectors, settings);
  warnOfLackingNativeCalls(enabled, logger);
  const agent = new Agent({ machine, settings, logger, collectors: enabled });
  registerBuildMetrics(agent.own);
  return agent;
}
