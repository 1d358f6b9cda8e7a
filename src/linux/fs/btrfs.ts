// /sys/fs/btrfs, as btrfs(5) describes it under "Sysfs interface".
import type { Host } from '../../host/host.js';
import { attributeLines } from '../parse/attribute-table.js';
import { attributes, listNumbered, readAttribute, type FactsOf } from '../parse/attributes.js';
import { splitFields } from '../parse/table.js';
import { decimal, sectors, verbatim, zeroOrOne } from '../parse/values.js';

const ROOT = '/sys/fs/btrfs';

function parseCounts(text: string): ReadonlyMap<string, number | undefined> {
  return new Map(
    attributeLines(text)
      .map(splitFields)
      .map(([name = '', count]) => [name, decimal(count)]),
  );
}

type Commits = Record<'count' | 'lastSeconds' | 'longestSeconds' | 'totalSeconds', number | undefined>;

function parseCommits(text: string): Commits {
  const counts = parseCounts(text);
  const seconds = (name: string): number | undefined => {
    const millis = counts.get(name);
    return millis && millis / 1000;
  };
  return {
    count: counts.get('commits'),
    lastSeconds: seconds('last_commit_ms'),
    longestSeconds: seconds('max_commit_ms'),
    totalSeconds: seconds('total_commit_ms'),
  };
}

const filesystemAttributes = attributes({
  label: ['label', verbatim],
  globalReserveBytes: ['allocation/global_rsv_size', decimal],
  // Since Linux 6.0
  commits: ['commit_stats', parseCommits],
});
const profileAttributes = attributes({ sizeBytes: ['total_bytes', decimal], usedBytes: ['used_bytes', decimal] });
const healthAttributes = attributes({ isMissing: ['missing', zeroOrOne], errors: ['error_stats', parseCounts] });

/** Raw bytes for each byte stored, given the number of devices. */
const RATIO_BY_PROFILE = new Map<string, (devices: number) => number | undefined>([
  ['single', () => 1],
  ['raid0', () => 1],
  ['dup', () => 2],
  ['raid1', () => 2],
  ['raid10', () => 2],
  ['raid1c3', () => 3],
  ['raid1c4', () => 4],
  ['raid5', (devices) => (devices > 1 ? devices / (devices - 1) : undefined)],
  ['raid6', (devices) => (devices > 2 ? devices / (devices - 2) : undefined)],
]);

interface BlockGroups {
  /** data, metadata or system; or mixed, which holds both of the first two. */
  readonly type: string;
  readonly reservedBytes: number | undefined;
  /** More than one during a conversion. */
  readonly profiles: readonly (FactsOf<typeof profileAttributes> & { name: string; ratio: number | undefined })[];
}

export type Btrfs = FactsOf<typeof filesystemAttributes> & {
  readonly devices: readonly { name: string; sizeBytes: number | undefined }[];
  /** sysfs does not say which device has which id. */
  readonly health: readonly (FactsOf<typeof healthAttributes> & { id: number })[];
  readonly blockGroups: readonly BlockGroups[];
};

/** The UUIDs of the mounted filesystems, without the folder `features` beside them. */
export function listBtrfs(host: Host): string[] {
  return host.list(ROOT).filter((name) => name.includes('-') && host.exists(`${ROOT}/${name}`));
}

/** As sysfs spells them. */
export function listBtrfsDevices(host: Host, uuid: string): string[] {
  return host.list(`${ROOT}/${uuid}/devices`);
}

export function readBtrfs(host: Host, uuid: string): Btrfs {
  const folder = `${ROOT}/${uuid}`;
  const devices = listBtrfsDevices(host, uuid).map((name) => ({
    name,
    sizeBytes: readAttribute(host, `${folder}/devices/${name}/size`, sectors),
  }));
  return {
    ...filesystemAttributes.read(host, folder),
    devices,
    health: listNumbered(host, `${folder}/devinfo`, '').map(({ number, path }) => ({
      id: number,
      ...healthAttributes.read(host, path),
    })),
    blockGroups: ['data', 'metadata', 'system', 'mixed'].map((type) => ({
      type,
      ...readBlockGroups(host, `${folder}/allocation/${type}`, devices.length),
    })),
  };
}

function readBlockGroups(host: Host, folder: string, deviceCount: number): Omit<BlockGroups, 'type'> {
  const profiles = host.list(folder).flatMap((name) => {
    const ratioFor = RATIO_BY_PROFILE.get(name);
    if (ratioFor === undefined) return [];
    return { name, ratio: ratioFor(deviceCount), ...profileAttributes.read(host, `${folder}/${name}`) };
  });
  return { reservedBytes: readAttribute(host, `${folder}/bytes_reserved`, decimal), profiles };
}
