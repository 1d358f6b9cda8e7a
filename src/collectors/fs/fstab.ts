import { readPromisedMounts } from '../../linux/fs/fstab.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const mounted = gauge(
  'sysinfo_fstab_mounted',
  'Whether this entry of /etc/fstab is mounted, or ready as an automount. Not for swap or noauto.',
  ['mountpoint'],
);

export const fstab = defineCollector({
  name: 'fstab',
  summary: 'Whether each filesystem in /etc/fstab is mounted.',
  metrics: [mounted],
  collect(host, out) {
    for (const { mountPoint, isMounted } of readPromisedMounts(host)) out.add(mounted, isMounted, mountPoint);
  },
});
