import { TOPOLOGY_REFRESH_MILLIS } from '../../host/inventory.js';
import { leadingNumber } from '../../linux/parse/attribute-table.js';
import { readOsRelease } from '../../linux/system/os-release.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const info = gauge('node_os_info', 'The distribution, from os-release.', [
  'build_id',
  'id',
  'id_like',
  'image_id',
  'image_version',
  'name',
  'pretty_name',
  'variant',
  'variant_id',
  'version',
  'version_codename',
  'version_id',
]);
const version = gauge('node_os_version', "The distribution's major and minor version, as a number.", [
  'id',
  'id_like',
  'name',
]);
const supportEnd = gauge(
  'node_os_support_end_timestamp_seconds',
  "When the distribution's support ends, in Unix time.",
);

export const os = defineCollector({
  name: 'os',
  summary: 'The distribution and its version.',
  refreshMillis: TOPOLOGY_REFRESH_MILLIS,
  metrics: [info, version, supportEnd],
  collect(host, out) {
    addOsRelease(out, readOsRelease(host));
  },
});

export function addOsRelease(out: Sink, release: ReadonlyMap<string, string>): void {
  if (release.size === 0) return;
  const field = (label: string): string | undefined => release.get(label.toUpperCase());
  out.addInfo(
    info,
    Object.fromEntries(info.labelNames.map((label) => [label, field(label)])) as Record<
      (typeof info.labelNames)[number],
      string | undefined
    >,
  );
  const majorAndMinor = leadingNumber(field('version_id'));
  out.add(version, majorAndMinor, field('id'), field('id_like'), field('name'));
  const endDate = /^\d{4}-\d\d-\d\d$/.exec(field('support_end') ?? '')?.[0];
  if (endDate !== undefined) out.add(supportEnd, Date.parse(endDate) / 1000 || undefined);
}
