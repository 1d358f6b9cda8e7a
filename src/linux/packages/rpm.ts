// rpm's database holds one header for each package: in SQLite, in SUSE's ndb, or up to RHEL 8 in Berkeley DB.
import type { Package, PackageFile } from '../../facts/software.js';
import { withLargeFile } from '../../host/large-file.js';
import { berkeleyDbHeaders } from './berkeley-db.js';
import { ndbHeaders } from './ndb.js';
import type { ScanPackages } from './scan.js';
import { RpmHeader } from './rpm-header.js';
import { scanSqliteTable } from './sqlite.js';
import { nonEmpty } from '../parse/values.js';

const TAG = {
  name: 1000,
  version: 1001,
  release: 1002,
  epoch: 1003,
  summary: 1004,
  description: 1005,
  buildTime: 1006,
  installTime: 1008,
  size: 1009,
  vendor: 1011,
  licence: 1014,
  packager: 1015,
  group: 1016,
  url: 1020,
  architecture: 1022,
  fileSizes: 1028,
  fileModes: 1030,
  fileDigests: 1035,
  fileLinkTargets: 1036,
  requireNames: 1049,
  folderIndexes: 1116,
  baseNames: 1117,
  folderNames: 1118,
  longFileSizes: 5008,
  longSize: 5009,
} as const;

/** By the top four bits of a mode. */
const FILE_TYPES: Readonly<Record<number, PackageFile['type']>> = {
  0o02: 'character-device',
  0o04: 'directory',
  0o06: 'block-device',
  0o10: 'file',
  0o12: 'symlink',
};

const MD5_DIGITS = 32;

export const scanPackages: ScanPackages = async (host, path, visit) => {
  const visitHeader = (read: () => Buffer | undefined): void => {
    let parsed: RpmHeader | undefined;
    const header = (): RpmHeader => (parsed ??= new RpmHeader(read()));
    visit({
      name: () => header().text(TAG.name) ?? '',
      details: () => details(header()),
      files: () => files(header()),
    });
  };
  if (path.endsWith('.sqlite')) {
    return scanSqliteTable(host, path, 'Packages', (readRow) =>
      visitHeader(() => readRow().find((value) => Buffer.isBuffer(value))),
    );
  }
  const isWhole = await withLargeFile(host, { path }, async (readAt) => {
    for (const read of path.endsWith('.db') ? ndbHeaders(readAt) : berkeleyDbHeaders(readAt)) {
      visitHeader(read);
      await host.pause();
    }
    return true;
  });
  return isWhole ?? false;
};

function details(header: RpmHeader): Package {
  const [epoch] = header.numbers(TAG.epoch);
  const version = [header.text(TAG.version), header.text(TAG.release)].filter((part) => part !== undefined).join('-');
  return {
    name: header.text(TAG.name) ?? '',
    version: epoch === undefined ? version : `${epoch}:${version}`,
    architecture: header.text(TAG.architecture),
    summary: header.text(TAG.summary),
    description: header.text(TAG.description),
    url: header.text(TAG.url),
    licence: header.text(TAG.licence),
    category: header.text(TAG.group),
    vendor: header.text(TAG.vendor) ?? header.text(TAG.packager),
    installedAtSeconds: header.numbers(TAG.installTime)[0],
    builtAtSeconds: header.numbers(TAG.buildTime)[0],
    sizeBytes: header.numbers(TAG.longSize)[0] ?? header.numbers(TAG.size)[0],
    // What a package needs of rpm itself is no other package.
    dependencies: [...new Set(header.texts(TAG.requireNames))].filter((name) => !name.startsWith('rpmlib(')),
  };
}

function files(header: RpmHeader): PackageFile[] {
  const folders = header.texts(TAG.folderNames);
  const folderIndexes = header.numbers(TAG.folderIndexes);
  const sizes = [...header.numbers(TAG.longFileSizes), ...header.numbers(TAG.fileSizes)];
  const modes = header.numbers(TAG.fileModes);
  const digests = header.texts(TAG.fileDigests);
  const linkTargets = header.texts(TAG.fileLinkTargets);
  return header.texts(TAG.baseNames).map((baseName, index) => ({
    path: (folders[folderIndexes[index] ?? -1] ?? '') + baseName,
    type: FILE_TYPES[(modes[index] ?? 0) >> 12],
    linkTarget: nonEmpty(linkTargets[index]),
    sizeBytes: sizes[index],
    md5: digests[index]?.length === MD5_DIGITS ? digests[index] : undefined,
  }));
}
