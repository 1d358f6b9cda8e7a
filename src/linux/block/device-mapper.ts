// /sys/block/dm-*/dm
import type { Volume } from '../../facts/storage.js';
import type { Host } from '../../host/host.js';
import { readAttribute, readText } from '../parse/attributes.js';
import { zeroOrOne } from '../parse/values.js';

/** LVM joins group, volume and any hidden layer with `-`, and doubles each `-` within them. */
const LVM_NAME = /^((?:[^-]|--)+)-(?!-)((?:[^-]|--)+)(?:-(?!-)(.+))?$/;

export function readVolume(host: Host, folder: string, kind: string): Volume | undefined {
  const name = readText(host, `${folder}/dm/name`);
  if (name === undefined) return undefined;
  const parts: (string | undefined)[] = (kind === 'lvm' ? LVM_NAME.exec(name) : null) ?? [];
  const [, group, logicalVolume, layer] = parts.map((part) => part?.replaceAll('--', '-'));
  return { name, uuid: readText(host, `${folder}/dm/uuid`), group, logicalVolume, layer };
}

/** I/O to a suspended device waits until it is resumed. */
export function readIsSuspended(host: Host, folder: string): boolean | undefined {
  return readAttribute(host, `${folder}/dm/suspended`, zeroOrOne);
}

export interface StoragePath {
  readonly name: string;
  /** Of the SCSI device or NVMe controller. */
  readonly state: string | undefined;
  readonly isUsable: boolean;
}

/** The paths of a multipath device as they are now. */
export function readStoragePaths(host: Host, folder: string): StoragePath[] {
  return host.list(`${folder}/slaves`).map((name) => {
    const state = readText(host, `/sys/block/${name}/device/state`);
    return { name, state, isUsable: state === 'running' || state === 'live' };
  });
}
