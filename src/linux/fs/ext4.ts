// /sys/fs/ext4, which also has the ext2 and ext3 filesystems that this driver has mounted.
import type { Host } from '../../host/host.js';
import { kernelName } from '../block/block-devices.js';
import { readNumber } from '../parse/attributes.js';

export interface Ext4Errors {
  readonly device: string;
  /** The superblock keeps it across mounts and reboots, until e2fsck has repaired the filesystem. */
  readonly count: number | undefined;
  readonly lastAtSeconds: number | undefined;
}

export function readExt4Errors(host: Host): Ext4Errors[] {
  const entries = host.list('/sys/fs/ext4').filter((entry) => entry !== 'features');
  return entries.map((entry) => {
    const count = readNumber(host, `/sys/fs/ext4/${entry}/errors_count`);
    const lastAtSeconds = count ? readNumber(host, `/sys/fs/ext4/${entry}/last_error_time`) : undefined;
    return { device: kernelName(entry), count, lastAtSeconds };
  });
}
