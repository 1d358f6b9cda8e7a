import { mountPointFilter, mountTimeoutFlag, typeFilter } from '../../collectors/fs/filesystem.js';
import type { Settings } from '../../config/settings.js';
import type { Host } from '../../host/host.js';
import { readDisks } from '../../linux/block/block-devices.js';
import { measureMount, readFilesystemMounts } from '../../linux/fs/mounts.js';
import { readPartitions } from '../../linux/block/partitions.js';
import { SECTOR_BYTES } from '../../linux/parse/values.js';
import type { FilesystemFacts, PartitionFacts } from '../model.js';

export async function gatherPartitions(host: Host, settings: Settings): Promise<PartitionFacts[]> {
  const partitions = await readPartitions(host, await readDisks(host), settings.get(mountTimeoutFlag));
  return partitions.map(({ name, startBytes, ...rest }) => ({
    name,
    path: `/dev/${name}`,
    ...rest,
    sectorBytes: SECTOR_BYTES,
    firstSector: startBytes === undefined ? undefined : startBytes / SECTOR_BYTES,
  }));
}

export function gatherFilesystems(host: Host, settings: Settings): Promise<FilesystemFacts[]> {
  const [isWantedPoint, isWantedType] = [mountPointFilter.resolve(settings), typeFilter.resolve(settings)];
  const mounts = readFilesystemMounts(host).filter(
    ({ mountPoint, type }) => isWantedType(type) && isWantedPoint(mountPoint),
  );
  return Promise.all(
    mounts.map(async (mount) => {
      const { mountPoint, source, deviceNumber, type, isReadOnly } = mount;
      const { usage, error } = await measureMount(host, mount, settings.get(mountTimeoutFlag));
      return { name: mountPoint, source, deviceNumber, type, isReadOnly, ...usage, error };
    }),
  );
}
