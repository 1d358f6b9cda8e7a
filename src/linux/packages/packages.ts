// The package databases. Each reader is loaded only on a host that has its database.
import type { Package, PackageFile } from '../../facts/software.js';
import type { Host } from '../../host/host.js';

/** An installed package of which nothing is parsed until it is asked for. Valid only during the visit. */
export interface PackageEntry {
  name(): string;
  details(): Package;
  files(): PackageFile[];
}

/** Visits each installed package. False where the database could not be read to its end. */
export type ScanPackages = (host: Host, path: string, visit: (entry: PackageEntry) => void) => Promise<boolean>;

export interface PackageDatabase {
  readonly manager: string;
  readonly path: string;
  readonly load: () => Promise<{ readonly scanPackages: ScanPackages }>;
}

const MANAGERS = [
  { manager: 'dpkg', paths: ['/var/lib/dpkg/status'], load: () => import('./dpkg.js') },
  {
    manager: 'rpm',
    paths: ['/usr/lib/sysimage/rpm/rpmdb.sqlite', '/var/lib/rpm/rpmdb.sqlite'],
    load: () => import('./rpm.js'),
  },
  { manager: 'apk', paths: ['/lib/apk/db/installed', '/usr/lib/apk/db/installed'], load: () => import('./apk.js') },
  { manager: 'pacman', paths: ['/var/lib/pacman/local'], load: () => import('./pacman.js') },
];

export function findPackageDatabases(host: Host): PackageDatabase[] {
  return MANAGERS.flatMap(({ manager, paths, load }) => {
    const path = paths.find((candidate) => host.exists(candidate));
    return path === undefined ? [] : { manager, path, load };
  });
}

/** Every package with its details, by name. This takes memory by the megabyte: it is for reports, not for scrapes. */
export async function readPackages(host: Host, { withFiles = false } = {}): Promise<Package[]> {
  const packages: Package[] = [];
  for (const { manager, path, load } of findPackageDatabases(host)) {
    const { scanPackages } = await load();
    await scanPackages(host, path, (entry) => {
      packages.push({ manager, ...entry.details(), ...(withFiles && { files: entry.files() }) });
    });
  }
  return packages.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}
