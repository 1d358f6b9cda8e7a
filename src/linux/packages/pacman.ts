// pacman's local database: a folder `name-version-release` for each package, with files of `%SECTION%` lists.
import type { Package, PackageFile } from '../../facts/software.js';
import type { Host } from '../../host/host.js';
import type { ScanPackages } from './scan.js';
import { decimal } from '../parse/values.js';

export const scanPackages: ScanPackages = async (host, path, visit) => {
  const entries = host.list(path);
  for (const entry of entries) {
    const [, name, version] = /^(.+)-([^-]+-[^-]+)$/.exec(entry) ?? [];
    if (name === undefined) continue;
    const folder = `${path}/${entry}`;
    visit({
      name: () => name,
      details: () => ({ name, version, ...details(host, folder) }),
      files: () => files(host, folder),
    });
    await host.pause();
  }
  // Even an empty database has its ALPM_DB_VERSION file, so nothing at all means no permission.
  return entries.length > 0;
};

function readSections(host: Host, path: string): ReadonlyMap<string, readonly string[]> {
  const sections = (host.read(path) ?? '').split('\n\n').map((text) => text.split('\n').filter((line) => line !== ''));
  return new Map(sections.map(([heading = '', ...values]) => [heading.slice(1, -1), values]));
}

function details(host: Host, folder: string): Omit<Package, 'name'> {
  const sections = readSections(host, `${folder}/desc`);
  const text = (heading: string): string | undefined => sections.get(heading)?.join(', ');
  return {
    architecture: text('ARCH'),
    summary: text('DESC'),
    url: text('URL'),
    licence: text('LICENSE'),
    category: text('GROUPS'),
    vendor: text('PACKAGER'),
    installedAtSeconds: decimal(text('INSTALLDATE')),
    builtAtSeconds: decimal(text('BUILDDATE')),
    sizeBytes: decimal(text('SIZE')),
    dependencies: sections.get('DEPENDS')?.map((dependency) => dependency.replace(/[<>=].*/, '')),
  };
}

function files(host: Host, folder: string): PackageFile[] {
  return (readSections(host, `${folder}/files`).get('FILES') ?? []).map((path) =>
    path.endsWith('/') ? { path: `/${path.slice(0, -1)}`, type: 'directory' } : { path: `/${path}` },
  );
}
