import { findTrouble, type Finding } from '../../attention/findings.js';
import { Readings } from '../../attention/readings.js';
import { collectors } from '../../collectors/index.js';
import { enabledCollectors } from '../../metrics/collector.js';
import { Gatherer } from '../../metrics/gatherer.js';
import type { GatherContext } from './index.js';

/** Opt-in for their series, which cost nothing in a single look. */
const ALSO_CONSULTED = ['systemd', 'tcp_listeners'];

/** What needs attention on this host now, from one run of the collectors. */
export async function gatherFindings({ machine, settings, logger }: GatherContext): Promise<Finding[]> {
  const added = collectors.filter(
    ({ name, enabledFlag }) => ALSO_CONSULTED.includes(name) && !settings.isGiven(enabledFlag),
  );
  const gatherer = new Gatherer({
    machine,
    settings,
    collectors: [...new Set([...enabledCollectors(collectors, settings), ...added])],
    // A failing collector is a finding, and the report logs its own broken sources.
    logger: { ...logger, warn: logger.debug },
  });
  return findTrouble(new Readings((await gatherer.gather()).families));
}
