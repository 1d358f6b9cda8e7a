// SIGHUP: the config files are read again, and take effect together or not at all.
import { collectors } from '../collectors/index.js';
import { siteFlag } from '../collectors/system/site.js';
import type { Flag } from '../config/flag.js';
import { configFileFlag } from '../config/load.js';
import type { Settings } from '../config/settings.js';
import { agentFlags, reloadableFlags } from '../flags/all.js';
import { fileStamp } from '../files/user-file.js';
import type { Agent } from '../metrics/agent.js';
import { enabledCollectors } from '../metrics/collector.js';
import { gauge } from '../metrics/metric.js';
import { errorMessage } from '../text/quote.js';
import { createStderrLogger } from './create-agent.js';

export const reloadSuccessful = gauge(
  'sysinfo_exporter_config_last_reload_successful',
  'Whether the config files were valid when they were last read.',
);

/** Reads a file again, and throws where it is not valid. Nothing changes until `apply`. */
export type Reread = () => { readonly apply: () => void; readonly needingRestart: readonly string[] };

interface ReloadOptions {
  readonly loadSettings: () => Settings;
  /** For files other than the config file and those of collectors. */
  readonly rereads: readonly Reread[];
  readonly isPushing: boolean;
}

/** Gives the function that reloads. It never throws. */
export function reloader(agent: Agent, { loadSettings, rereads, isPushing }: ReloadOptions): () => void {
  const { logger, settings: atStart } = agent;
  // A push names its resource once.
  const fixedFlags = agentFlags.filter((flag) => !reloadableFlags.includes(flag) || (isPushing && flag === siteFlag));
  let isSuccessful = true;
  agent.own.observe(reloadSuccessful, () => Number(isSuccessful));

  function reload(): void {
    const path = atStart.get(configFileFlag);
    const fresh = path !== undefined && fileStamp(path) === undefined ? atStart : loadSettings();
    const files = rereads.map((reread) => reread());
    const settings = atStart.with(fresh, reloadableFlags);
    agent.gatherer.configure(enabledCollectors(collectors, settings), settings);
    agent.settings = settings;
    Object.assign(logger, createStderrLogger(settings));
    for (const { apply } of files) apply();

    const hasChanged = (flag: Flag): boolean => fresh.textsOf(flag).join('\0') !== atStart.textsOf(flag).join('\0');
    const needingRestart = [
      ...fixedFlags.filter(hasChanged).map(({ name }) => name),
      ...files.flatMap((file) => file.needingRestart),
    ];
    for (const setting of needingRestart) logger.warn('this setting has changed, and needs a restart', { setting });
    logger.info('reloaded', { collectors: agent.gatherer.collectorNames.length });
  }

  return () => {
    try {
      reload();
      isSuccessful = true;
    } catch (error) {
      isSuccessful = false;
      logger.error('cannot reload; keeping the old settings', { problem: errorMessage(error) });
    }
  };
}
