import { expect, test } from 'vitest';
import { bcache } from '../../../src/collectors/block/bcache.js';
import { bcachefs } from '../../../src/collectors/fs/bcachefs.js';
import { blockDevices } from '../../../src/collectors/block/block-devices.js';
import { btrfs } from '../../../src/collectors/fs/btrfs.js';
import { dmmultipath } from '../../../src/collectors/block/dmmultipath.js';
import { fibrechannel } from '../../../src/collectors/block/fibrechannel.js';
import { infiniband } from '../../../src/collectors/net/infiniband.js';
import { mdadm } from '../../../src/collectors/block/mdadm.js';
import { nfs } from '../../../src/collectors/fs/nfs.js';
import { nfsd } from '../../../src/collectors/fs/nfsd.js';
import { nvme } from '../../../src/collectors/block/nvme.js';
import { swap } from '../../../src/collectors/memory/swap.js';
import { tapestats } from '../../../src/collectors/block/tapestats.js';
import { volumes } from '../../../src/collectors/block/volumes.js';
import { xfs } from '../../../src/collectors/fs/xfs.js';
import { zfs } from '../../../src/collectors/fs/zfs.js';
import { collect } from '../../support/collect.js';

const COLLECTORS = [
  bcache,
  bcachefs,
  blockDevices,
  btrfs,
  dmmultipath,
  fibrechannel,
  infiniband,
  mdadm,
  nfs,
  nfsd,
  nvme,
  swap,
  tapestats,
  volumes,
  xfs,
  zfs,
];

/** The drivers are loaded and have nothing to drive, or their files are empty. */
const IDLE_DRIVERS = {
  '/proc/mdstat': 'Personalities : [raid1] \nunused devices: <none>\n',
  '/proc/swaps': 'Filename\tType\tSize\tUsed\tPriority\n',
  '/proc/net/rpc/nfs': '',
  '/proc/net/rpc/nfsd': '',
  '/proc/spl/kstat/zfs/arcstats': '',
  '/proc/spl/kstat/zfs/tank/objset-0x1': '',
  '/sys/fs/bcache/register': '',
  '/sys/fs/bcachefs/': '',
  '/sys/fs/btrfs/features/raid56': 0,
  '/sys/fs/xfs/stats/stats': 'rw 1 2\n',
  '/sys/fs/xfs/sda1/stats/stats': '',
  '/sys/class/fc_host/': '',
  '/sys/class/infiniband/': '',
  '/sys/class/nvme/': '',
  '/sys/class/scsi_tape/st0/stats/read_cnt': '',
};

test.each(COLLECTORS)('$name is quiet on a host that has nothing for it', async (collector) => {
  for (const tree of [{}, IDLE_DRIVERS]) {
    const { series, success, errorCount } = await collect(collector, tree);
    expect({ series, success, errorCount }).toEqual({ series: {}, success: true, errorCount: 0 });
  }
});
