// Flags of node_exporter that have no effect here, accepted so that its command line starts this agent unchanged.
import { textFlag, type Flag } from '../config/flag.js';
import type { Settings } from '../config/settings.js';
import type { Logger } from '../log/logger.js';

export const compatibilityFlags: readonly Flag[] = [textFlag('runtime.gomaxprocs', 'Tunes Go.', { hidden: true })];

export function reportIgnoredFlags(settings: Settings, logger: Logger): void {
  for (const flag of compatibilityFlags)
    if (settings.isGiven(flag)) logger.debug('flag has no effect', { flag: flag.name });
}
