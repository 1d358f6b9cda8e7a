import type { PartitionUsage } from '../../facts/storage.js';
import type { UdevProperties } from '../hardware/udev.js';
import { nonEmpty } from '../parse/values.js';

/**
 * The types whose contents start with a signature: Linux data, swap, LVM and RAID, in an MBR and in a GPT. Others, such
 * as a BIOS boot or an extended partition, are in use without one.
 */
const TYPES_WITH_SIGNATURE = new Set([
  ...['0x83', '0x82', '0x8e', '0xfd'],
  '0fc63daf-8483-4772-8e79-3d69d8477de4',
  '0657fd6d-a4ab-43c4-84e5-0933c84b4f4f',
  'e6d6d379-f507-44c2-a23c-238f2a3df928',
  'a19d880f-05fc-4d3b-a006-743f0f84911e',
]);

/**
 * A device stacked on the partition says what uses it now. Failing that, the signature that udev found says what would.
 * Someone may wipe what is `unused`, so that takes proof: udev's probe gave the type, and found nothing inside.
 */
export function partitionUsage(holderKinds: readonly string[], udev: UdevProperties): PartitionUsage | undefined {
  const holder = (['lvm', 'crypt', 'raid'] as const).find((usage) => holderKinds.includes(usage));
  if (holder !== undefined) return holder;
  const signature = nonEmpty(udev.get('ID_FS_TYPE'));
  if (signature !== undefined) return usageOfSignature(signature, nonEmpty(udev.get('ID_FS_USAGE')));
  if (holderKinds.length > 0 || udev.has('ID_FS_AMBIVALENT')) return undefined;
  return TYPES_WITH_SIGNATURE.has(udev.get('ID_PART_ENTRY_TYPE') ?? '') ? 'unused' : undefined;
}

/** Undefined for what blkid files under `other`, such as bcache, Ceph or an external journal. */
function usageOfSignature(signature: string, kind = 'filesystem'): PartitionUsage | undefined {
  if (signature.startsWith('LVM')) return 'lvm';
  if (signature === 'swap') return 'swap';
  if (kind === 'crypto' || signature === 'crypto_LUKS') return 'crypt';
  if (kind === 'raid' || signature.endsWith('_raid_member')) return 'raid';
  return kind === 'filesystem' ? kind : undefined;
}
