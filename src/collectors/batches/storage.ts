import type { Collector } from '../../metrics/collector.js';
import { bcache } from '../bcache.js';
import { bcachefs } from '../bcachefs.js';
import { btrfs } from '../btrfs.js';
import { dmmultipath } from '../dmmultipath.js';
import { fibrechannel } from '../fibrechannel.js';
import { infiniband } from '../infiniband.js';
import { mdadm } from '../mdadm.js';
import { nfs } from '../nfs.js';
import { nfsd } from '../nfsd.js';
import { nvme } from '../nvme.js';
import { swap } from '../swap.js';
import { tapestats } from '../tapestats.js';
import { volumes } from '../volumes.js';
import { xfs } from '../xfs.js';
import { zfs } from '../zfs.js';

export const storageBatch: readonly Collector[] = [
  bcache,
  bcachefs,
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
