// dpkg's status file: one paragraph of deb822(5) fields for each package.
import type { Package, PackageFile } from '../../facts/software.js';
import type { Host } from '../../host/host.js';
import { scanRecords } from '../../host/large-file.js';
import type { ScanPackages } from './scan.js';
import { kibibytes, nonEmpty } from '../parse/values.js';

const INFO_FOLDER = '/var/lib/dpkg/info';

/** In every state but these two, a package has its files on the disk. */
const INSTALLED = /^Status: \S+ \S+ (?!not-installed|config-files)\S/m;

export const scanPackages: ScanPackages = (host, path, visit) =>
  scanRecords(host, { path }, '\n\n', (paragraph) => {
    if (!INSTALLED.test(paragraph)) return;
    visit({
      name: () => field(paragraph, 'Package') ?? '',
      details: () => details(host, paragraph),
      files: () => files(host, paragraph),
    });
  });

/** A value goes on over the lines that start with a space. */
function field(paragraph: string, name: string): string | undefined {
  return nonEmpty(new RegExp(`(?:^|\\n)${name}:([^\\n]*(?:\\n[ \\t][^\\n]*)*)`).exec(paragraph)?.[1]?.trim());
}

/** Packages that can be installed for several architectures at once have theirs in the names of their files. */
function infoPath(paragraph: string, extension: string): string {
  const suffix = field(paragraph, 'Multi-Arch') === 'same' ? `:${field(paragraph, 'Architecture') ?? ''}` : '';
  return `${INFO_FOLDER}/${field(paragraph, 'Package') ?? ''}${suffix}.${extension}`;
}

function details(host: Host, paragraph: string): Package {
  const [summary, ...description] = field(paragraph, 'Description')?.split('\n') ?? [];
  const relations = ['Pre-Depends', 'Depends'].flatMap((name) => field(paragraph, name)?.split(/[,|]/) ?? []);
  // dpkg records no time, but it writes the list of files anew with each version.
  const listedAtMillis = host.stat(infoPath(paragraph, 'list'))?.mtimeMs;
  return {
    name: field(paragraph, 'Package') ?? '',
    version: field(paragraph, 'Version'),
    architecture: field(paragraph, 'Architecture'),
    summary,
    description: nonEmpty(description.map((line) => (line === ' .' ? '' : line.slice(1))).join('\n')),
    url: field(paragraph, 'Homepage'),
    category: field(paragraph, 'Section'),
    vendor: field(paragraph, 'Maintainer'),
    installedAtSeconds: listedAtMillis === undefined ? undefined : Math.floor(listedAtMillis / 1000),
    sizeBytes: kibibytes(field(paragraph, 'Installed-Size')),
    dependencies: [...new Set(relations.flatMap((relation) => /[^\s(:]+/.exec(relation)?.[0] ?? []))],
  };
}

/** dpkg records no types. What has a checksum is a file, and what has something in it is a directory. */
function files(host: Host, paragraph: string): PackageFile[] {
  const read = (extension: string): string => host.read(infoPath(paragraph, extension)) ?? '';
  const sums = new Map<string, string | undefined>();
  for (const [, md5, path = ''] of read('md5sums').matchAll(/^([\da-f]{32}) [ *](.+)$/gm)) sums.set(`/${path}`, md5);
  for (const [, path = '', md5] of (field(paragraph, 'Conffiles') ?? '').matchAll(/^ *(\/.*) ([\da-f]{32})/gm))
    sums.set(path, md5);
  const paths = read('list')
    .split('\n')
    .filter((path) => path !== '' && path !== '/.');
  const folders = new Set(paths.map((path) => path.slice(0, path.lastIndexOf('/'))));
  return paths.map((path) => {
    const md5 = sums.get(path);
    return { path, md5, type: md5 !== undefined ? 'file' : folders.has(path) ? 'directory' : undefined };
  });
}
