export type PartitionUsage = 'filesystem' | 'swap' | 'lvm' | 'raid' | 'crypt' | 'unused';

/** A whole disk, or a virtual device that acts as one. */
export interface BlockDevice {
  /** The kernel's name: `sda`, `dm-0`. */
  readonly name: string;
  /** disk, rom, loop, raid, lvm, crypt, multipath or dm. */
  readonly kind: string;
  readonly sizeBytes: number | undefined;
  readonly logicalSectorBytes: number | undefined;
  readonly physicalSectorBytes: number | undefined;
  readonly vendor: string | undefined;
  readonly model: string | undefined;
  readonly revision: string | undefined;
  readonly scheduler: string | undefined;
  /** gpt or dos. */
  readonly partitionTable: string | undefined;
  readonly isRotational: boolean | undefined;
  readonly isRemovable: boolean | undefined;
  readonly isReadOnly: boolean | undefined;
}

export interface Partition {
  readonly name: string;
  readonly disk: string | undefined;
  readonly number: number | undefined;
  /** The partition table's code for it: a GUID, or `0x83`. */
  readonly type: string | undefined;
  readonly startBytes: number | undefined;
  readonly sizeBytes: number | undefined;
  /** Undefined where it cannot be told, or is none of these. */
  readonly usage: PartitionUsage | undefined;
  readonly filesystemType: string | undefined;
  readonly mountPoint: string | undefined;
  readonly mountOptions?: string;
  /** Known for a mounted filesystem and for active swap. */
  readonly usedBytes: number | undefined;
}

/** A device-mapper device. */
export interface Volume {
  /** Its name in /dev/mapper. */
  readonly name: string;
  readonly uuid: string | undefined;
  /** LVM's volume group. */
  readonly group: string | undefined;
  readonly logicalVolume: string | undefined;
  /** Set for a device that LVM keeps beneath a volume, such as `tpool`, `real` or `cow`. */
  readonly layer: string | undefined;
}
