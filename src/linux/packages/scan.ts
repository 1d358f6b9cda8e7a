// What the reader of each package database offers.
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
