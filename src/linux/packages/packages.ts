// The package databases. rpm's readers are large, and loaded only on a host that has its database.
import type { Package } from '../../facts/software.js';
import type { Host } from '../../host/host.js';
import * as apk from './apk.js';
import * as dpkg from './dpkg.js';
import * as pacman from './pacman.js';
import type { PackageEntry, ScanPackages } from './scan.js';

export interface PackageDatabase {
  readonly manager: string;
  readonly path: string;
  readonly load: () => Promise<{ readonly scanPackages: ScanPackages }>;
}

const MANAGERS = [
  { manager: 'dpkg', paths: ['/var/lib/dpkg/status'], load: () => Promise.resolve(dpkg) },
  {
    manager: 'rpm',
    // The newest format first: an upgrade can leave the older one behind.
    paths: ['rpmdb.sqlite', 'Packages.db', 'Packages'].flatMap((file) => [
      `/usr/lib/sysimage/rpm/${file}`,
      `/var/lib/rpm/${file}`,
    ]),
    load: () => import('./rpm.js'),
  },
  { manager: 'apk', paths: ['/lib/apk/db/installed', '/usr/lib/apk/db/installed'], load: () => Promise.resolve(apk) },
  { manager: 'pacman', paths: ['/var/lib/pacman/local'], load: () => Promise.resolve(pacman) },
];

export function findPackageDatabases(host: Host): PackageDatabase[] {
  return MANAGERS.flatMap(({ manager, paths, load }) => {
    const path = paths.find((candidate) => host.exists(candidate));
    return path === undefined ? [] : { manager, path, load };
  });
}

/** False, with a fault, where it could not be read to its end. That includes a lack of permission. */
export async function scanDatabase(
  host: Host,
  { path, load }: PackageDatabase,
  visit: (entry: PackageEntry) => void,
): Promise<boolean> {
  const { scanPackages } = await load();
  const faultsBefore = host.faultCount;
  const isWhole = await scanPackages(host, path, visit);
  if (!isWhole && host.faultCount === faultsBefore) host.fault(path, 'the package database cannot be opened');
  return isWhole;
}

/** Every package with its details, by name. This takes memory by the megabyte: it is for reports, not for scrapes. */
export async function readPackages(host: Host, { withFiles = false } = {}): Promise<Package[]> {
  const packages: Package[] = [];
  for (const database of findPackageDatabases(host)) {
    await scanDatabase(host, database, (entry) => {
      packages.push({ manager: database.manager, ...entry.details(), ...(withFiles && { files: entry.files() }) });
    });
  }
  return packages.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}
