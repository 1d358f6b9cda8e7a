import { readMdArrays, readMdRedundancy } from '../../linux/block/md.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const sizes = fieldMetrics(['device'], {
  requiredDisks: gauge('node_md_disks_required', 'Members that the array has when it is whole.'),
  blocks: gauge('node_md_blocks', 'Size of the array, in blocks of 1 KiB.'),
  syncedBlocks: gauge(
    'node_md_blocks_synced',
    'Blocks that the current sync or check has passed; all when there is none.',
  ),
});
const disks = gauge('node_md_disks', 'Members that are active, failed or spare.', ['device', 'state']);
const state = gauge('node_md_state', 'Whether the array is in this state.', ['device', 'state']);
const redundancy = fieldMetrics(['device'], {
  raidDisks: gauge('node_md_raid_disks', "Places for members in the array's layout."),
  missingDisks: gauge('node_md_degraded', 'Places that no working member fills.'),
});

const STATE_LABELS = Object.entries({
  active: 'active',
  inactive: 'inactive',
  recovery: 'recovering',
  resync: 'resync',
  check: 'check',
});

export const mdadm = defineCollector({
  name: 'mdadm',
  summary: 'State, members and sync progress of each software RAID array.',
  comesWithDevice: true,
  metrics: [sizes, disks, state, redundancy],
  collect(host, out) {
    const arrays = readMdArrays(host);
    if (arrays.length === 0) return;
    for (const array of arrays) {
      out.addFields(sizes, array, array.name);
      out.add(disks, array.activeDisks, array.name, 'active');
      out.add(disks, array.failedDisks, array.name, 'failed');
      out.add(disks, array.spareDisks, array.name, 'spare');
      for (const [name, label] of STATE_LABELS) out.add(state, array.state === name, array.name, label);
      if (array.state === 'broken') out.add(state, 1, array.name, 'broken');
    }
    for (const array of readMdRedundancy(host)) out.addFields(redundancy, array, array.name);
  },
});
