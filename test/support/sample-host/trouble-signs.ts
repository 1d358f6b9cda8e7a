// The sources of the early warnings, on a host that has nothing to warn of.
import { folder, lines, link, type Tree } from '../tree.js';

export const TROUBLE_SIGNS: Tree = {
  '/etc/fstab': lines('UUID=7d3c / ext4 defaults 0 1'),
  ...folder('/sys/fs/ext4/sda1', { errors_count: 0, last_error_time: 0 }),
  ...folder('/sys/block/sda/device', { iotmo_cnt: '0x0\n', ioerr_cnt: '0x2\n', state: 'running\n' }),
  ...folder('/sys/bus/pci/devices/0000:00:1c.0', {
    aer_dev_correctable: lines('RxErr 0', 'TOTAL_ERR_COR 0'),
    aer_dev_nonfatal: lines('Undefined 0', 'TOTAL_ERR_NONFATAL 0'),
    aer_dev_fatal: lines('Undefined 0', 'TOTAL_ERR_FATAL 0'),
  }),
  ...folder('/proc/sys/fs/inotify', { max_user_watches: 8192, max_user_instances: 128 }),
  '/proc/1/fd/90': link('anon_inode:inotify'),
  '/proc/1/fdinfo/90': lines('pos:\t0', 'inotify wd:1 ino:2 sdev:800001 mask:2 ignored_mask:0'),
};
