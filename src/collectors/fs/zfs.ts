import { hasZfs, readZfsDatasets, readZfsPools, readZfsSubsystem } from '../../linux/fs/zfs.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge, template, untyped } from '../../metrics/metric.js';

const subsystems = Object.entries({
  abd: 'abdstats',
  arc: 'arcstats',
  dbuf: 'dbufstats',
  dmu_tx: 'dmu_tx',
  dnode: 'dnodestats',
  fm: 'fm',
  vdev_cache: 'vdev_cache_stats',
  vdev_mirror: 'vdev_mirror_stats',
  xuio: 'xuio_stats',
  zfetch: 'zfetchstats',
  zil: 'zil',
}).map(([prefix, file]) => ({
  file,
  field: template(untyped(`node_zfs_${prefix}_<field>`, `<field> in the ZFS kstat ${file}.`)),
}));

const poolState = gauge('node_zfs_zpool_state', 'Whether the pool is in this state.', ['state', 'zpool']);
const datasetField = template(
  untyped('node_zfs_zpool_dataset_<field>', "<field> in the dataset's kstat.", ['dataset', 'zpool']),
);
const poolField = template(
  untyped('node_zfs_zpool_<field>', "<field> in the pool's I/O kstat, before OpenZFS 2.1.", ['zpool']),
);

const POOL_STATES = ['online', 'degraded', 'faulted', 'offline', 'removed', 'unavail', 'suspended'];

export const zfs = defineCollector({
  name: 'zfs',
  summary: 'The ARC and other ZFS statistics, the state of each pool, and the I/O of each dataset.',
  comesWithDevice: true,
  metrics: [...subsystems.map(({ field }) => field), poolState, datasetField, poolField],
  async collect(host, out) {
    if (!hasZfs(host)) return;
    for (const { file, field } of subsystems) {
      for (const [name, value] of readZfsSubsystem(host, file)) out.add(field.named(name), value);
    }
    const pools = readZfsPools(host);
    for (const { name: pool, state, io } of pools) {
      if (state !== undefined) for (const known of POOL_STATES) out.add(poolState, state === known, known, pool);
      for (const [name, value] of io) out.add(poolField.named(name), value, pool);
    }
    // Datasets come last, so that the cap on series never costs a pool its state.
    for (const { name: pool } of pools) {
      for (const dataset of readZfsDatasets(host, pool)) {
        for (const [name, value] of dataset.numbers) out.add(datasetField.named(name), value, dataset.name, pool);
        await host.pause();
      }
    }
  },
});
