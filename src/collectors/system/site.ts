import { mapFlag, type Flag } from '../../config/flag.js';
import { UsageError } from '../../config/usage-error.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';
import { quote } from '../../text/quote.js';

const MAX_PAIRS = 32;
const MAX_VALUE_LENGTH = 256;

/** Prometheus keeps the names that start with two underscores for itself. */
const KEY = /^(?!__)[a-z_]\w{0,63}$/i;

const pairsFlag = mapFlag('site', 'A fact about this host that only you know, such as rack=B12.', (value, key) => {
  if (!KEY.test(key)) {
    throw new Error(`${quote(key)} is not a label name: use up to 64 letters, digits and _, and no digit or __ first`);
  }
  if (value.length > MAX_VALUE_LENGTH) throw new Error(`the value of ${key} is over ${MAX_VALUE_LENGTH} characters`);
  return value;
});

/** The operator's own keys and values. Every key is a valid label name. */
export const siteFlag: Flag<ReadonlyMap<string, string>> = {
  ...pairsFlag,
  combine(items) {
    const pairs = pairsFlag.combine(items);
    if (pairs.size > MAX_PAIRS) throw new UsageError(`site: ${pairs.size} keys are over the limit of ${MAX_PAIRS}`);
    return pairs;
  },
};

const info = gauge('sysinfo_site_info', 'What the operator says about this host, with a label for each key of --site.');

export const site = defineCollector({
  name: 'site',
  summary: 'Your own facts about the host, such as its rack or owner.',
  impliedBy: [siteFlag],
  refreshMillis: Infinity,
  metrics: [info],
  flags: [siteFlag],
  create(settings) {
    const pairs = settings.get(siteFlag);
    return (_, out) => addSite(out, pairs);
  },
});

/** Pairs from another host's report have met no check, so those beyond the flag's rules are left out here. */
export function addSite(out: Sink, pairs: ReadonlyMap<string, string>): void {
  const kept = [...pairs]
    .filter(([key, value]) => KEY.test(key) && value.length <= MAX_VALUE_LENGTH)
    .slice(0, MAX_PAIRS);
  if (kept.length < pairs.size) out.omit(pairs.size - kept.length);
  if (kept.length === 0) return;
  out.addInfo({ ...info, labelNames: kept.map(([key]) => key), template: info }, Object.fromEntries(kept));
}
